package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Doorbell;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the dispatcher takes from: the ring itself, or the spool behind it. */
interface Feed {
    /** Rings when {@link #next} may have something new. */
    Doorbell doorbell();

    /** The next delivery to start, or null. Called by the dispatcher thread. */
    @Nullable
    Delivery next();

    /** Called by the dispatcher thread before it sleeps; returns the longest it may. */
    long nanosToSleep();

    /** Whether a draining dispatcher is done. Called by the dispatcher thread when {@link #next} gave null. */
    boolean drained();

    void setSuspended(boolean suspended);

    /** No more messages will enter the ring. */
    void beginDrain();

    /** How many messages a graceful stop has to wait for. */
    int pending();

    Map<String, Long> gauges();

    /** Counts what is left as abandoned, and returns how many messages that is. */
    long close();
}
