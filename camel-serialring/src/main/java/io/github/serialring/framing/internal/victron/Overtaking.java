package io.github.serialring.framing.internal.victron;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Status;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets a record be reported before the text that it interrupts. A sink learns a message's place in the stream by
 * adding up what came before, and by that place tells a reply from what was under way before the request. So each
 * message that is out of order is reported between a skip to its true place and a skip back, which cancel out.
 */
final class Overtaking implements FrameSink {
    private @Nullable FrameSink sink;
    /** Bytes of text that have not been reported. */
    private int waiting;
    /** How many of those came before the last record. */
    private int overtaken;
    /** The bytes of the records that went ahead of them. */
    private int ahead;

    Overtaking to(FrameSink sink) {
        this.sink = sink;
        return this;
    }

    void hold(int length) {
        waiting += length;
    }

    void overtake(byte[] record, int length, Status status, String protocol) {
        sink().skip(waiting);
        sink().end(record, 0, length, status, protocol, null);
        sink().skip(-waiting);
        overtaken = waiting;
        ahead = waiting == 0 ? 0 : (int) Math.min(Integer.MAX_VALUE, (long) ahead + length);
    }

    @Override
    public void append(byte[] bytes, int offset, int length) {
        sink().skip(-ahead);
        sink().append(bytes, offset, length);
        sink().skip(ahead);
        passed(length);
    }

    @Override
    public void end(Status status, @Nullable String protocol, @Nullable String type) {
        sink().end(status, protocol, type);
    }

    @Override
    public void skip(int length) {
        sink().skip(length);
        passed(length);
    }

    private void passed(int length) {
        waiting -= length;
        overtaken = Math.max(0, overtaken - length);
        ahead = overtaken == 0 ? 0 : ahead;
    }

    private FrameSink sink() {
        return Objects.requireNonNull(sink);
    }
}
