package io.github.serialring.framing.internal.layout;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.checksum.Verifier;
import io.github.serialring.framing.internal.common.FramingSettings;
import io.github.serialring.framing.internal.search.Candidate;
import io.github.serialring.framing.internal.search.Candidate.Verdict;
import io.github.serialring.framing.internal.search.Protocol;
import org.jspecify.annotations.Nullable;

/** What the framings that users describe with options have in common: an optional start and an optional checksum. */
abstract class UserProtocol implements Protocol {
    final byte[] start;
    final Verifier verifier;

    UserProtocol(FramingSettings settings) {
        start = settings.options().bytes("start");
        verifier = settings.verifier();
    }

    /** Examines a candidate that has all of {@code start}. */
    abstract Verdict examineStarted(Candidate candidate);

    @Override
    public final @Nullable String name() {
        return null;
    }

    @Override
    public final boolean mayStartWith(int firstByte) {
        return start.length == 0 || start[0] == (byte) firstByte;
    }

    @Override
    public final int bodyStart(int from) {
        return from + start.length;
    }

    @Override
    public final Verdict examine(Candidate candidate) {
        if (!candidate.mayBeginWith(start)) {
            return Verdict.NO;
        }
        Verdict verdict = candidate.available() < start.length ? Verdict.MORE : examineStarted(candidate);
        // A shifted frame can pass an 8-bit checksum every time, so without a start that is nothing to realign by.
        boolean realignsByChecksum = verifier.size() > 1 || (verifier.isOn() && start.length > 0);
        if (verdict != Verdict.MORE || !candidate.quiet || realignsByChecksum) {
            return verdict;
        }
        // Silence realigns. With neither start nor checksum, there is nothing to search for inside.
        return start.length == 0 && !verifier.isOn()
                ? candidate.accept(candidate.limit, Status.PARTIAL)
                : candidate.reject(candidate.limit, Status.PARTIAL);
    }

    /** The verdict on a message of this length whose last bytes are its checksum. */
    final Verdict ofLength(Candidate candidate, int length) {
        int end = candidate.start + length;
        return candidate.available() < length
                ? Verdict.MORE
                : candidate.judge(end, verifier.statusOf(candidate.bytes, candidate.start, end));
    }
}
