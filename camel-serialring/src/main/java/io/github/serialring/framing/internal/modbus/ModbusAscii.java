package io.github.serialring.framing.internal.modbus;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.Finder;
import io.github.serialring.framing.internal.search.TextProtocol;
import java.util.HexFormat;

/**
 * Modbus ASCII. The bytes that the digits spell sum to 0.
 *
 * <pre>
 * : | address, function, data and LRC in hex | CR LF
 * </pre>
 */
public final class ModbusAscii extends TextProtocol {
    private static final int FEWEST_DIGITS = 6;

    private final Finder notDigits = Finder.of(c -> !HexFormat.isHexDigit(c));

    @Override
    public String name() {
        return "modbus-ascii";
    }

    @Override
    public boolean mayStartWith(int firstByte) {
        return firstByte == ':';
    }

    @Override
    public Verdict examine(Candidate frame) {
        byte[] bytes = frame.bytes;
        int stop = notDigits.find(frame, frame.start + 1, frame.limit);
        if (stop == frame.limit || (bytes[stop] == '\r' && stop + 1 == frame.limit)) {
            return Verdict.MORE;
        }
        int digits = stop - frame.start - 1;
        if (bytes[stop] != '\r' || bytes[stop + 1] != '\n') {
            return digits < 2 ? Verdict.NO : frame.reject(stop, Status.PARTIAL);
        }
        return frame.verified(
                stop + 2,
                digits >= FEWEST_DIGITS && digits % 2 == 0 && Bytes.hexSum(bytes, frame.start + 1, stop) == 0);
    }
}
