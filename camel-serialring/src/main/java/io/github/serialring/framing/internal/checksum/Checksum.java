package io.github.serialring.framing.internal.checksum;

import io.github.serialring.framing.internal.bytes.Bytes;
import java.util.zip.CRC32;

/** The values of the {@code checksum} option. */
public enum Checksum {
    XOR8(1),
    SUM8(1),
    CRC16_MODBUS(2),
    CRC16_XMODEM(2),
    CRC16_CCITT_FALSE(2),
    CRC32(4);

    public final int size;

    Checksum(int size) {
        this.size = size;
    }

    public long of(byte[] bytes, int from, int to) {
        return switch (this) {
            case XOR8 -> Bytes.xor(bytes, from, to);
            case SUM8 -> sum(bytes, from, to);
            case CRC16_MODBUS -> Crc.IBM.of(0xFFFF, bytes, from, to);
            case CRC16_XMODEM -> Crc.CCITT.of(0, bytes, from, to);
            case CRC16_CCITT_FALSE -> Crc.CCITT.of(0xFFFF, bytes, from, to);
            case CRC32 -> crc32(bytes, from, to);
        };
    }

    private static int sum(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int at = from; at < to; at++) {
            sum += bytes[at];
        }
        return sum & 0xFF;
    }

    private static long crc32(byte[] bytes, int from, int to) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, to - from);
        return crc.getValue();
    }
}
