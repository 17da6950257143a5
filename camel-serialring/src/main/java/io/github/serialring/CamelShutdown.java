package io.github.serialring;

import io.github.serialring.internal.concurrent.Deadline;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.ServiceStatus;
import org.apache.camel.spi.ShutdownStrategy;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells what Camel's graceful shutdown, which serves suspensions too, means by a call to one consumer. It runs on a
 * thread of its own. At its timeout the caller goes on without it, yet that thread may still make the rest of its calls.
 */
final class CamelShutdown {
    private static final int UNTIMED_STOP_MILLIS = 3000;

    /** The route property that Camel sets just before it stops a consumer at a timeout. */
    private static final String FORCED = "forcedShutdown";

    private final DefaultConsumer consumer;
    private final CamelContext context;
    private volatile @Nullable Thread shutdownThread;

    CamelShutdown(DefaultConsumer consumer) {
        this.consumer = consumer;
        context = consumer.getEndpoint().getCamelContext();
    }

    static Deadline deadline(CamelContext context) {
        ShutdownStrategy strategy = context.getShutdownStrategy();
        // Quarkus's dev mode installs a strategy that has no timeout.
        boolean timed = strategy.getTimeUnit() != null && strategy.getTimeout() > 0;
        return Deadline.inMillis(timed ? strategy.getTimeUnit().toMillis(strategy.getTimeout()) : UNTIMED_STOP_MILLIS);
    }

    /** After a timeout, Camel expects the consumer to be gone at once. */
    Deadline stopDeadline() {
        return timedOut() && routeIsEnding() ? Deadline.inMillis(0) : deadline(context);
    }

    void noteItsThread() {
        shutdownThread = Thread.currentThread();
    }

    boolean timedOut() {
        return context.getShutdownStrategy().isTimeoutOccurred();
    }

    /** Whether this call comes too late: by now the route may have been resumed, or its stop aborted. */
    boolean isOverdueCall() {
        Thread caller = Thread.currentThread();
        return caller == shutdownThread && (caller.isInterrupted() || timedOut()) && !routeIsEnding();
    }

    /** Whether this stop marks a timeout. If a stop was meant and not a suspension, the route's own follows. */
    boolean takeTimeoutMark() {
        Route route = consumer.getRoute();
        return route != null && !routeIsEnding() && route.getProperties().remove(FORCED) != null && timedOut();
    }

    boolean routeIsEnding() {
        return context.isStopping() || routeStatus() == ServiceStatus.Stopping;
    }

    boolean routeIsSuspended() {
        return routeStatus() == ServiceStatus.Suspended;
    }

    private @Nullable ServiceStatus routeStatus() {
        String id = consumer.getRouteId();
        return id == null
                ? null
                : context.getCamelContextExtension()
                        .getInternalRouteController()
                        .getRouteStatus(id);
    }
}
