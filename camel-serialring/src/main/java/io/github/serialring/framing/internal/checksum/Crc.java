package io.github.serialring.framing.internal.checksum;

import io.github.serialring.framing.internal.bytes.Bytes;

/** A table-driven CRC of up to 24 bits. */
public final class Crc {
    /** With the initial value 0 this is XMODEM; with 0xFFFF, CCITT-FALSE. */
    public static final Crc CCITT = new Crc(16, 0x1021, false);
    /** With the initial value 0 this is ARC; with 0xFFFF, Modbus. */
    public static final Crc IBM = new Crc(16, 0xA001, true);

    public static final Crc QUALCOMM_24 = new Crc(24, 0x864CFB, false);

    private final int unusedBits;
    private final boolean reflected;
    /** Four tables of 256: the effect of a byte that has 0 to 3 more behind it, so that four go in one step. */
    private final int[] table = new int[4 * 256];

    private Crc(int bits, int polynomial, boolean reflected) {
        this.reflected = reflected;
        unusedBits = Integer.SIZE - bits;
        for (int i = 0; i < table.length; i++) {
            int crc = i >= 256 ? table[i - 256] : reflected ? i : i << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = reflected
                        ? (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : polynomial)
                        : (crc << 1) ^ (crc >= 0 ? 0 : polynomial << unusedBits);
            }
            table[i] = crc;
        }
        // A straight CRC is kept byte-swapped, which lets both kinds share one loop.
        for (int i = 0; i < table.length && !reflected; i++) {
            table[i] = Integer.reverseBytes(table[i]);
        }
    }

    public int of(int initial, byte[] bytes, int from, int to) {
        int crc = reflected ? initial : Integer.reverseBytes(initial << unusedBits);
        int at = from;
        for (; at <= to - 4; at += 4) {
            crc ^= Bytes.int32(bytes, at);
            crc = table[768 + (crc & 0xFF)]
                    ^ table[512 + ((crc >>> 8) & 0xFF)]
                    ^ table[256 + ((crc >>> 16) & 0xFF)]
                    ^ table[crc >>> 24];
        }
        for (; at < to; at++) {
            crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xFF];
        }
        return reflected ? crc : Integer.reverseBytes(crc) >>> unusedBits;
    }
}
