package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Inbox;
import io.github.serialring.internal.port.Numbering;
import io.github.serialring.internal.port.Port;
import io.github.serialring.internal.port.PortSettings;
import io.github.serialring.internal.port.RateLimit;
import io.github.serialring.internal.port.Threads;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that starts a consumer's exchanges, in order. It lives from one start of the consumer to its stop. */
public final class Dispatcher {
    /** The values of {@link #gauges}, each of which is 0 where it does not apply. */
    public static final List<String> GAUGES =
            List.of("ringBlocks", "ringUsedBlocks", "inFlight", "backlogMessages", "backlogBytes", "backlogAgeMillis");

    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final long LONGEST_SLEEP_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final String port;
    private final Inbox inbox;
    private final Feed feed;
    private final Route route;
    private final Thread thread;
    /** Each of these has been logged already, so one that finds the queue full is not lost. */
    private final Queue<Exception> problems = new ArrayBlockingQueue<>(16);

    private final RateLimit failureLogs = new RateLimit();
    private volatile boolean hasProblems;
    private volatile boolean draining;
    private volatile boolean closed;

    private Dispatcher(String port, Inbox inbox, Feed feed, Route route, Threads threads) {
        this.port = port;
        this.inbox = inbox;
        this.feed = feed;
        this.route = route;
        thread = threads.create("dispatcher", this::run);
    }

    /** Opens the spool, if there is one. Numbers go on from {@code numbering} unless the spool knows a later one. */
    public static Dispatcher create(
            Port port,
            PortSettings.Ring ring,
            DeliverySettings settings,
            Numbering numbering,
            Route route,
            Threads threads)
            throws IOException {
        if (settings.spoolDirectory() == null) {
            Inbox inbox = new Inbox(port.name(), ring, port.counters(), numbering);
            return new Dispatcher(port.name(), inbox, new RingFeed(inbox, settings, port.counters()), route, threads);
        }
        SpoolFeed feed = SpoolFeed.open(port, ring, settings, numbering, threads);
        return new Dispatcher(port.name(), feed.inbox(), feed, route, threads);
    }

    public void start() {
        thread.start();
    }

    public Inbox inbox() {
        return inbox;
    }

    /** Passes a problem to the route on the dispatcher thread, since error routes are route code too. */
    public void report(Exception problem) {
        if (problems.offer(problem)) {
            hasProblems = true;
            feed.doorbell().ring();
        }
    }

    public void setSuspended(boolean suspended) {
        feed.setSuspended(suspended);
        feed.doorbell().ring();
    }

    public int pending() {
        if (closed || !thread.isAlive()) {
            return 0;
        }
        // A draining spool has a grace period, in which more exchanges may start.
        return Math.max(draining ? 1 : 0, feed.pending());
    }

    public Map<String, Long> gauges() {
        Map<String, Long> gauges = new LinkedHashMap<>(feed.gauges());
        gauges.put("ringBlocks", (long) inbox.blockCount());
        gauges.put("ringUsedBlocks", (long) inbox.usedBlocks());
        return gauges;
    }

    public boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    /** Delivers what the detached inbox still holds, and waits for that until the deadline. */
    public void drain(Deadline deadline) {
        draining = true;
        feed.beginDrain();
        feed.doorbell().ring();
        deadline.await(() -> !thread.isAlive());
    }

    /** Ends the thread, and counts whatever is left. */
    public void close() {
        closed = true;
        feed.doorbell().ring();
        long abandoned = feed.close();
        if (abandoned > 0) {
            LOG.warn("Port {}: the stop ran out of time, and {} messages are counted as abandoned", port, abandoned);
        }
        if (!isCurrentThread()) {
            thread.interrupt();
        }
    }

    private void run() {
        boolean going = true;
        while (going && !closed) {
            try {
                going = step();
            } catch (RuntimeException | Error e) {
                // If this thread died the ring would fill and the port would fall silent for good.
                if (failureLogs.allows()) {
                    LOG.error("Port {}: dispatching failed and goes on", port, e);
                }
                feed.doorbell().await(LONGEST_SLEEP_NANOS);
            }
        }
    }

    private boolean step() {
        if (hasProblems) {
            hasProblems = false;
            for (Exception problem = problems.poll(); problem != null; problem = problems.poll()) {
                route.report(problem);
            }
        }
        Delivery delivery = feed.next();
        if (delivery != null) {
            route.send(delivery);
        } else if (feed.drained()) {
            return false;
        } else {
            feed.doorbell().await(Math.min(feed.nanosToSleep(), LONGEST_SLEEP_NANOS));
        }
        return true;
    }
}
