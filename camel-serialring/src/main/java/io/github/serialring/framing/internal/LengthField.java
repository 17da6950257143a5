package io.github.serialring.framing.internal;

import io.github.serialring.framing.internal.Candidate.Verdict;
import java.nio.ByteOrder;

/**
 * Messages that say how long they are.
 *
 * <pre>
 * start, header  | length field | data | checksum
 * |-lengthOffset-|--lengthSize--|- value + lengthAdjust -|
 * </pre>
 */
final class LengthField extends UserProtocol {
    private final int offset;
    private final int size;
    private final int adjust;
    private final ByteOrder order;
    private final int shortest;

    LengthField(FramingSettings settings) {
        super(settings);
        offset = settings.lengthOffset;
        size = settings.lengthSize;
        adjust = settings.lengthAdjust;
        order = settings.lengthOrder;
        int max = settings.maxMessageSize;
        FramingSettings.requireRange("lengthSize", size, 1, 4);
        FramingSettings.requireRange("lengthOffset", offset, start.length, max - size);
        FramingSettings.requireRange("lengthAdjust", adjust, -max, max - offset - size);
        shortest = Math.max(offset + size + verifier.size(), verifier.shortest());
    }

    @Override
    Verdict examineStarted(Candidate candidate) {
        if (candidate.available() < offset + size) {
            return Verdict.MORE;
        }
        long length = Bytes.unsigned(candidate.bytes, candidate.start + offset, size, order) + offset + size + adjust;
        return length < shortest || length > candidate.maxLength ? Verdict.NO : ofLength(candidate, (int) length);
    }
}
