package io.github.serialring.framing.internal.gnss;

import java.util.zip.CRC32;

/** NovAtel's and Unicore's CRC-32: the usual one without its initial and final inversion. */
final class OemCrc {
    /** These bring the JDK's register to 0, so that its hardware-assisted code can be used. */
    private static final byte[] CANCEL_INITIAL_VALUE = {-1, -1, -1, -1};

    private final CRC32 crc = new CRC32();

    OemCrc begin() {
        crc.reset();
        crc.update(CANCEL_INITIAL_VALUE);
        return this;
    }

    /** Adds bytes, and returns the CRC of all since {@link #begin}. */
    int add(byte[] bytes, int from, int to) {
        crc.update(bytes, from, to - from);
        return ~(int) crc.getValue();
    }
}
