package io.github.serialring.internal.write;

import io.github.serialring.framing.internal.bytes.SequenceMatcher;
import io.github.serialring.internal.counters.Counters;
import io.github.serialring.internal.counters.Fate;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Removes our own writes from the input of a two-wire RS-485 line. Bytes that match the start of an expected echo are
 * held; they go on to the framer after all if the rest differs or never comes.
 */
public final class EchoFilter {
    private static final int MOST_EXPECTED = 1024;

    public interface Output {
        void accept(byte[] bytes, int offset, int length);
    }

    private static final class Echo {
        private final byte[] bytes;
        private final long expiresNanos;
        private final SequenceMatcher matcher;

        Echo(byte[] bytes, long expiresNanos) {
            this.bytes = bytes;
            this.expiresNanos = expiresNanos;
            matcher = new SequenceMatcher(bytes);
        }
    }

    private final Queue<Echo> expected = new LinkedBlockingQueue<>(MOST_EXPECTED);
    private final Output output;
    private final Counters counters;

    public EchoFilter(Output output, Counters counters) {
        this.output = output;
        this.counters = counters;
    }

    /** Called by the writer just before it writes. Returns false if too many echoes are outstanding. */
    boolean expect(byte[] bytes, long expiresNanos) {
        return bytes.length == 0 || expected.offer(new Echo(bytes, expiresNanos));
    }

    public boolean isExpecting() {
        return !expected.isEmpty();
    }

    public void accept(byte[] bytes, int length, long nowNanos) {
        int at = 0;
        for (Echo echo = expected.peek(); echo != null && at < length; echo = expected.peek()) {
            at = match(echo, bytes, at, length);
        }
        if (at < length) {
            output.accept(bytes, at, length - at);
        }
        // Only now, because a late reader finds the echo waiting in the driver's buffer.
        expire(nowNanos);
    }

    public void expire(long nowNanos) {
        for (Echo echo = expected.peek(); echo != null && nowNanos - echo.expiresNanos > 0; echo = expected.peek()) {
            releaseHeld();
            expected.remove();
        }
    }

    public void releaseHeld() {
        Echo echo = expected.peek();
        if (echo != null && echo.matcher.matched() > 0) {
            int held = echo.matcher.matched();
            echo.matcher.reset();
            output.accept(echo.bytes, 0, held);
        }
    }

    /** Returns the index after the echo, or {@code to} if it is not complete. */
    private int match(Echo echo, byte[] bytes, int from, int to) {
        int heldBefore = echo.matcher.matched();
        int at = echo.matcher.advance(bytes, from, to);
        int passed = heldBefore + at - from - echo.matcher.matched();
        int passedOfHeld = Math.min(passed, heldBefore);
        if (passedOfHeld > 0) {
            output.accept(echo.bytes, 0, passedOfHeld);
        }
        if (passed > passedOfHeld) {
            output.accept(bytes, from, passed - passedOfHeld);
        }
        if (echo.matcher.complete()) {
            counters.add(Fate.ECHO, 0, echo.bytes.length);
            expected.remove();
        }
        return at;
    }
}
