package io.github.serialring.framing.internal;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.internal.options.Options;
import org.jspecify.annotations.Nullable;

/**
 * The stray bytes that a framing without a start would take for the beginning of a message.
 *
 * @param inText whether messages are text, so that all that cannot be seen is suspect
 * @param followDelimiter whether a device may send some behind each message, as the blank behind a prompt
 * @param followReturn whether a message ends at a CR, leaving the LF of a CRLF over
 */
public record Leftovers(boolean inText, boolean followDelimiter, boolean followReturn) {
    /** Null for a framing that they cannot harm. */
    static @Nullable Leftovers of(FramingKind kind, Options options) {
        if (kind.isProtocol() || kind == FramingKind.RAW || kind.hasStart(options)) {
            return null;
        }
        if (kind != FramingKind.DELIMITER) {
            return new Leftovers(kind == FramingKind.LINE || kind == FramingKind.MARKER, false, false);
        }
        byte[] delimiter = options.bytes("delimiter");
        byte last = delimiter[delimiter.length - 1];
        boolean hasTrailer = options.get("trailerLength", Integer.class) > 0;
        return new Leftovers(!hasTrailer && Bytes.isLineEnd(last), true, !hasTrailer && last == '\r');
    }

    public boolean include(byte value) {
        // One pulse on an idle line reads as zeros and then ones, from the lowest bit: FF, FE, FC and so on to 00.
        boolean glitch = value <= 0 && Integer.bitCount(-value) <= 1;
        return glitch || value == ' ' || value == '\t' || Bytes.isLineEnd(value) || (inText && !Bytes.isText(value));
    }
}
