package io.github.serialring.framing.internal.gnss;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.checksum.Crc;
import io.github.serialring.framing.internal.search.BinaryProtocol;
import io.github.serialring.framing.internal.search.Candidate;

/**
 * The Septentrio Binary Format.
 *
 * <pre>
 * $ @ | CRC 2, from the id on | id 2: block number and revision | length 2, of the whole block | body
 * </pre>
 */
final class Sbf extends BinaryProtocol {
    private static final int BLOCK_NUMBER_BITS = 0x1FFF;

    Sbf() {
        super("sbf", 8, '$', '@');
    }

    @Override
    protected int lengthOf(Candidate header) {
        return header.u16(6) % 4 == 0 ? header.u16(6) : IMPOSSIBLE;
    }

    @Override
    protected boolean verifies(byte[] bytes, int from, int to) {
        return Crc.CCITT.of(0, bytes, from + 4, to) == Bytes.u16(bytes, from + 2);
    }

    @Override
    protected int idOf(byte[] bytes, int from) {
        return Bytes.u16(bytes, from + 4) & BLOCK_NUMBER_BITS;
    }
}
