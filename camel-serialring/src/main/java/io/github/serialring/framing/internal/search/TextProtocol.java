package io.github.serialring.framing.internal.search;

import io.github.serialring.framing.internal.bytes.Bytes;
import io.github.serialring.framing.internal.bytes.TypeName;
import org.jspecify.annotations.Nullable;

/** A protocol of lines. It remembers how far it has scanned a candidate, so that small reads cost no more. */
public abstract class TextProtocol implements Protocol {
    private final TypeName type = new TypeName();
    private long scanning = -1;
    private int scanned;

    /** Where to go on with this candidate: {@code first} if it is a new one. */
    protected final int resume(Candidate candidate, int first) {
        if (scanning != candidate.position || candidate.start + scanned < first) {
            scanning = candidate.position;
            scanned = first - candidate.start;
            beginCandidate();
        }
        return candidate.start + scanned;
    }

    /** Notes that the bytes before {@code at} need no second look. */
    protected final void scannedUpTo(Candidate candidate, int at) {
        scanned = at - candidate.start;
    }

    /** Forgets what was learnt about the last candidate. */
    protected void beginCandidate() {}

    /** The letters and digits at {@code from}. */
    protected final @Nullable String nameAt(byte[] bytes, int from, int to) {
        type.begin();
        type.collect(bytes, from, to);
        return type.take();
    }

    @Override
    public final int bodyEnd(byte[] bytes, int from, int to) {
        return Bytes.beforeLineEnd(bytes, from, to);
    }
}
