package io.github.serialring.cli;

import java.util.stream.IntStream;

/** Tells text from binary. */
final class Bodies {
    private Bodies() {}

    static boolean isPlainText(byte[] bytes) {
        return textBytes(bytes) == bytes.length;
    }

    /** Allows for a unit sign, a control character or two. */
    static boolean isMostlyText(byte[] bytes) {
        return textBytes(bytes) * 4 >= bytes.length * 3L;
    }

    private static long textBytes(byte[] bytes) {
        return IntStream.range(0, bytes.length)
                .map(i -> bytes[i])
                .filter(c -> (c >= ' ' && c <= '~') || c == '\r' || c == '\n' || c == '\t')
                .count();
    }
}
