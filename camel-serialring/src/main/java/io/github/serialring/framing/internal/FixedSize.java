package io.github.serialring.framing.internal;

import io.github.serialring.framing.internal.Candidate.Verdict;

/**
 * Messages of one size.
 *
 * <pre>
 * start | data | checksum
 * |------ length -------|
 * </pre>
 */
final class FixedSize extends UserProtocol {
    private final int length;

    FixedSize(FramingSettings settings) {
        super(settings);
        length = settings.length;
        FramingSettings.requireRange(
                "length",
                length,
                Math.max(start.length + verifier.size(), verifier.shortest()),
                settings.maxMessageSize);
    }

    @Override
    Verdict examineStarted(Candidate candidate) {
        return ofLength(candidate, length);
    }
}
