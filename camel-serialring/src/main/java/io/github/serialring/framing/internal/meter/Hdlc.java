package io.github.serialring.framing.internal.meter;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.checksum.Crc;
import io.github.serialring.framing.internal.checksum.RangeChecksum;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.Protocol;

/**
 * The HDLC frames of IEC 62056-46 (format type 3), which carry DLMS and the Nordic HAN ports' readings.
 *
 * <pre>
 * 7E | A, segment bit, 11 bits of length | addresses, control, data | FCS: CRC-16/X-25, low byte first | 7E
 *    |--------------------------------------- length ------------------------------------------------|
 * </pre>
 *
 * Nothing is stuffed, so only the length tells where a frame ends. A flag that two frames share goes with the first.
 */
public final class Hdlc implements Protocol {
    private static final int FLAG = 0x7E;
    private static final int SHORTEST = 7;

    private final RangeChecksum fcs = new RangeChecksum(Crc.X25);

    @Override
    public String name() {
        return "hdlc";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return firstByte == FLAG || isType3(firstByte);
    }

    @Override
    public Verdict examine(Candidate frame) {
        int flags = frame.u8(0) == FLAG ? 1 : 0;
        if (flags == 0 && (frame.position == 0 || !frame.followsMessage())) {
            return Verdict.NO;
        }
        if (frame.available() > flags && !isType3(frame.u8(flags))) {
            return Verdict.NO;
        }
        if (frame.available() < flags + 2) {
            return Verdict.MORE;
        }
        int format = frame.start + flags;
        int length = Bytes.u16BigEndian(frame.bytes, format) & 0x7FF;
        int closing = format + length;
        if (length < SHORTEST || closing - frame.start >= frame.maxLength) {
            return Verdict.NO;
        }
        if (closing >= frame.limit) {
            return Verdict.MORE;
        }
        return frame.verified(
                closing + 1,
                frame.bytes[closing] == FLAG
                        && frame.checksum(fcs, format, closing - 2) == Bytes.u16(frame.bytes, closing - 2));
    }

    private static boolean isType3(int format) {
        return format >> 4 == 0xA;
    }
}
