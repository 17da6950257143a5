package io.github.serialring.internal.write;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What the reader and the writer of one connection tell each other, so that a write falls into a pause. */
public final class Hearing {
    private final AtomicReference<byte @Nullable []> untoldWrite = new AtomicReference<>();
    private volatile long lastReadNanos = System.nanoTime();
    private volatile boolean mayHoldLeftover;
    private volatile boolean joining;
    private volatile boolean dozing;
    private volatile boolean writing;

    public void noteRead(long nowNanos) {
        lastReadNanos = nowNanos;
    }

    /** Whether only a pause can show that the framer's unfinished bytes, or the next few, are no message. */
    public void noteLeftover(boolean possible) {
        mayHoldLeftover = possible;
    }

    /** Whether the next bytes would be taken for the tail of a message that began before the open. */
    public void noteJoining(boolean still) {
        joining = still;
    }

    /** Whether the reader has left bytes with the driver on purpose, and has not found that empty since. */
    public void noteDozing(boolean now) {
        dozing = now;
    }

    public boolean isWriting() {
        return writing;
    }

    /** The latest write, once; otherwise null. */
    public byte @Nullable [] takeWrite() {
        return untoldWrite.get() == null ? null : untoldWrite.getAndSet(null);
    }

    void noteWrite(byte[] bytes) {
        untoldWrite.set(bytes);
    }

    long lastReadNanos() {
        return lastReadNanos;
    }

    boolean mayHoldLeftover() {
        return mayHoldLeftover;
    }

    boolean isJoining() {
        return joining;
    }

    boolean isDozing() {
        return dozing;
    }

    void noteWriting(boolean now) {
        writing = now;
    }
}
