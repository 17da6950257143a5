package io.github.serialring.framing.internal;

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
    int lengthOf(Candidate header) {
        return 8 + header.u16(4);
    }

    @Override
    boolean verifies(byte[] bytes, int from, int to) {
        int sum = 0;
        int sumOfSums = 0;
        for (int at = from + 2; at < to - 2; at++) {
            sum += bytes[at];
            sumOfSums += sum;
        }
        return (byte) sum == bytes[to - 2] && (byte) sumOfSums == bytes[to - 1];
    }

    @Override
    int idOf(byte[] bytes, int from) {
        return Bytes.u16BigEndian(bytes, from + 2);
    }

    @Override
    String typeName(int id) {
        return "%02X-%02X".formatted(id >> 8, id & 0xFF);
    }
}
