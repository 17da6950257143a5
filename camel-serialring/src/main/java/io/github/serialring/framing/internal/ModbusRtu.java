package io.github.serialring.framing.internal;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Candidate.Verdict;

/**
 * Modbus RTU requests and replies, found by length and CRC because USB adapters do not keep the gaps between them.
 *
 * <pre>
 * address | function | data | CRC-16, low byte first
 * </pre>
 *
 * A good frame followed by a zero byte also has a good CRC. So where a request and a reply would differ by one byte,
 * the shorter passes its CRC for 1 in 256 of the longer, and the next byte or the conversation has to decide.
 */
final class ModbusRtu implements Protocol {
    private static final int SHORTEST_FRAME = 4;
    private static final int READ_REQUEST_SIZE = 8;
    private static final int NO_REQUEST = -1;

    /** The address and function of the read request that the next frame may answer. */
    private int unanswered = NO_REQUEST;

    private boolean hearsRequests;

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
            return longer == shorter + 1 && mayBeLonger(frame, longer == request)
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

    @Override
    public void delivered(byte[] bytes, int from, int to) {
        int addressAndFunction = Bytes.u16(bytes, from);
        int function = Bytes.u8(bytes, from + 1);
        // A reply of the same size counts three bytes of data.
        boolean readRequest = function <= 4 && to - from == READ_REQUEST_SIZE && (function > 2 || bytes[from + 2] != 3);
        unanswered = readRequest ? addressAndFunction : NO_REQUEST;
        hearsRequests |= readRequest;
    }

    /** A master hears only replies, and must not wait to see whether one is the start of a request. */
    private boolean mayBeLonger(Candidate frame, boolean longerIsRequest) {
        return !longerIsRequest || (hearsRequests && unanswered != frame.u16(0));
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
