package io.github.serialring.framing.internal.modbus;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.checksum.Checksum;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.Protocol;

/**
 * Modbus RTU requests and replies, found by length and CRC because USB adapters do not keep the gaps between them.
 *
 * <pre>
 * address | function | data | CRC-16, low byte first
 * </pre>
 *
 * A good frame followed by a zero byte also has a good CRC. So where a request and a reply would differ by one byte,
 * the shorter passes its CRC for 1 in 256 of the longer, and the next byte has to decide.
 */
public final class ModbusRtu implements Protocol {
    private static final int SHORTEST_FRAME = 4;

    @Override
    public String name() {
        return "modbus-rtu";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return true;
    }

    @Override
    public Verdict examine(Candidate frame) {
        if (frame.available() < SHORTEST_FRAME) {
            return Verdict.MORE;
        }
        int request = ifAllowed(ModbusLengths.asRequest(frame), frame);
        int reply = ifAllowed(ModbusLengths.asReply(frame), frame);
        int longer = Math.max(request, reply);
        int shorter = Math.min(request, reply) == ModbusLengths.NONE ? longer : Math.min(request, reply);
        if (longer == ModbusLengths.NONE) {
            return Verdict.NO;
        }
        if (frame.available() < shorter) {
            return Verdict.MORE;
        }
        if (verifies(frame, shorter)) {
            return longer == shorter + 1 && (longer == reply || ModbusLengths.asksForALegalQuantity(frame))
                    ? byNextByte(frame, shorter)
                    : frame.accept(frame.start + shorter, Status.OK);
        }
        if (frame.available() < longer) {
            return Verdict.MORE;
        }
        return verifies(frame, longer)
                ? frame.accept(frame.start + longer, Status.OK)
                : frame.reject(frame.start + shorter, Status.BAD_CHECKSUM);
    }

    private static Verdict byNextByte(Candidate frame, int shorter) {
        if (frame.available() == shorter) {
            return frame.quiet ? frame.accept(frame.limit, Status.OK) : Verdict.MORE;
        }
        return frame.accept(frame.start + shorter + (frame.u8(shorter) == 0 ? 1 : 0), Status.OK);
    }

    private static int ifAllowed(int length, Candidate frame) {
        return length <= frame.maxLength || length == ModbusLengths.UNKNOWN ? length : ModbusLengths.NONE;
    }

    private static boolean verifies(Candidate frame, int length) {
        return Checksum.CRC16_MODBUS.of(frame.bytes, frame.start, frame.start + length) == 0;
    }
}
