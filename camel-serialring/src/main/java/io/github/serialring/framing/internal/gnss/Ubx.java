package io.github.serialring.framing.internal.gnss;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.search.BinaryProtocol;
import io.github.serialring.framing.internal.search.Candidate;

/**
 * u-blox's binary protocol.
 *
 * <pre>
 * B5 62 | class | id | length 2 | payload | Fletcher 2, from the class on
 * </pre>
 */
final class Ubx extends BinaryProtocol {
    Ubx() {
        super("ubx", 6, 0xB5, 0x62);
    }

    @Override
    protected int lengthOf(Candidate header) {
        return 8 + header.u16(4);
    }

    @Override
    protected boolean verifies(byte[] bytes, int from, int to) {
        int sum = 0;
        int sumOfSums = 0;
        for (int at = from + 2; at < to - 2; at++) {
            sum += bytes[at];
            sumOfSums += sum;
        }
        return (byte) sum == bytes[to - 2] && (byte) sumOfSums == bytes[to - 1];
    }

    @Override
    protected int idOf(byte[] bytes, int from) {
        return Bytes.u16BigEndian(bytes, from + 2);
    }

    @Override
    protected String typeName(int id) {
        return "%02X-%02X".formatted(id >> 8, id & 0xFF);
    }
}
