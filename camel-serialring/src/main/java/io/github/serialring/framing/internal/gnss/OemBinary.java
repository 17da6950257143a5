package io.github.serialring.framing.internal.gnss;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.search.BinaryProtocol;
import io.github.serialring.framing.internal.search.Candidate;

/**
 * NovAtel's and Unicore's binary logs. The message id is at byte 4, and a CRC-32 of all before it ends the log.
 *
 * <pre>
 * AA 44 12  header length at 3, body length (2 bytes) at 8
 * AA 44 13  header of 12, body length (1 byte) at 3
 * AA 44 B5  header of 24, body length (2 bytes) at 6
 * </pre>
 */
final class OemBinary extends BinaryProtocol {
    private static final int CRC_SIZE = 4;
    private static final int SHORTEST_HEADER = 12;

    private final OemCrc crc = new OemCrc();

    OemBinary() {
        super("oem-binary", 10, 0xAA, 0x44);
    }

    @Override
    protected int lengthOf(Candidate header) {
        return switch (header.u8(2)) {
            case 0x12 -> header.u8(3) < SHORTEST_HEADER ? IMPOSSIBLE : header.u8(3) + header.u16(8) + CRC_SIZE;
            case 0x13 -> SHORTEST_HEADER + header.u8(3) + CRC_SIZE;
            case 0xB5 -> 24 + header.u16(6) + CRC_SIZE;
            default -> IMPOSSIBLE;
        };
    }

    @Override
    protected boolean verifies(byte[] bytes, int from, int to) {
        return crc.begin().add(bytes, from, to - CRC_SIZE) == Bytes.int32(bytes, to - CRC_SIZE);
    }

    @Override
    protected int idOf(byte[] bytes, int from) {
        return Bytes.u16(bytes, from + 4);
    }
}
