package io.github.serialring.internal.life;

/** Where a consumer is in its life. Its threads keep no flags of their own: they look here. */
public enum State {
    /** It holds no thread, ring, spool or port. */
    STOPPED,
    RUNNING,
    SUSPENDED,
    /** Suspended, and not to be resumed while somebody waits for it to become idle: a device never stops talking. */
    WINDING_DOWN,
    /** Reading has ended, and what was read is being delivered. The stop can still be called off. */
    DRAINING,
    /** Like {@link #DRAINING}, with no way back. */
    STOPPING,
    /** Stopped for good. */
    RETIRED;

    /** Whether the port is read for the consumer. With a spool, a suspension pauses only delivery. */
    public boolean reads(boolean spooled) {
        return this == RUNNING || (spooled && isPaused());
    }

    public boolean isPaused() {
        return this == SUSPENDED || this == WINDING_DOWN;
    }

    public boolean isDraining() {
        return this == DRAINING || this == STOPPING;
    }

    public boolean isStopped() {
        return this == STOPPED || this == RETIRED;
    }

    /** Whether it runs, or can again without a new start. */
    public boolean isLive() {
        return !isStopped() && this != STOPPING;
    }
}
