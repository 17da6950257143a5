package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Counters;
import io.github.serialring.internal.port.Counters.Event;
import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Doorbell;
import io.github.serialring.internal.port.Inbox;
import io.github.serialring.internal.port.Numbering;
import io.github.serialring.internal.port.Port;
import io.github.serialring.internal.port.PortSettings;
import io.github.serialring.internal.port.RateLimit;
import io.github.serialring.internal.port.Received;
import io.github.serialring.internal.port.Threads;
import io.github.serialring.internal.spool.Position;
import io.github.serialring.internal.spool.Spool;
import io.github.serialring.internal.spool.SpoolReader;
import io.github.serialring.internal.spool.SpoolRecord;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds the route from the spool, and lets go of a message only when its exchange has succeeded. */
final class SpoolFeed implements Feed {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolFeed.class);
    /** A stop goes on delivering for this long. A larger backlog waits for the next start. */
    private static final int GRACE_MILLIS = 2000;

    private static final int SPOOLER_END_MILLIS = 2000;

    private final String port;
    private final Counters counters;
    private final Spool spool;
    private final SpoolReader reader;
    private final Inbox inbox;
    private final Spooler spooler;
    private final Batcher batcher;
    private final SpoolWindow window;
    private final Doorbell doorbell = new Doorbell();
    private final RateLimit diskWarnings = new RateLimit();
    private final RateLimit retryWarnings = new RateLimit();
    private volatile @Nullable Throwable lastFailure;
    private volatile boolean suspended;
    private volatile @Nullable Deadline grace;

    private SpoolFeed(Port port, Spool spool, Inbox inbox, DeliverySettings settings) {
        this.port = port.name();
        this.spool = spool;
        this.inbox = inbox;
        counters = port.counters();
        reader = spool.reader();
        spooler = new Spooler(port, inbox, spool.writer(), doorbell, settings.spoolSyncMillis());
        batcher = new Batcher(this::read, settings);
        window = new SpoolWindow(settings.maxInFlight());
    }

    static SpoolFeed open(
            Port port, PortSettings.Ring ring, DeliverySettings settings, Numbering numbering, Threads threads)
            throws IOException {
        Spool spool = Spool.open(
                Objects.requireNonNull(settings.spoolDirectory()),
                settings.spoolMaxSize(),
                port.name(),
                (what, messages, bytes) -> {
                    port.counters().add(Event.SPOOL_DAMAGED_MESSAGES, messages);
                    port.counters().add(Event.SPOOL_DAMAGED_BYTES, bytes);
                    LOG.warn("Port {}: {}", port.name(), what);
                });
        Inbox inbox = new Inbox(port.name(), ring, port.counters(), numbering.atLeast(spool.lastSequence()));
        SpoolFeed feed = new SpoolFeed(port, spool, inbox, settings);
        threads.start("spooler", feed.spooler);
        return feed;
    }

    Inbox inbox() {
        return inbox;
    }

    @Override
    public Doorbell doorbell() {
        return doorbell;
    }

    @Override
    public @Nullable Delivery next() {
        acknowledge();
        if (!mayStart()) {
            return null;
        }
        SpoolWindow.Slot retry = window.nextRetry();
        if (retry != null) {
            counters.add(Event.SPOOL_RETRIES, 1);
            if (retryWarnings.allows()) {
                LOG.warn("Port {}: the route failed ({}); retrying from the spool", port, String.valueOf(lastFailure));
            }
            return deliveryOf(retry);
        }
        List<Received> messages = window.hasRoom() ? batcher.next(grace != null) : null;
        return messages == null ? null : deliveryOf(window.add(messages, reader.position()));
    }

    private boolean mayStart() {
        Deadline stopping = grace;
        if (stopping != null) {
            return !spooler.ended() || (!stopping.passed() && !window.failing());
        }
        // A full spool can take the ring's messages only if delivery goes on.
        return !suspended || spooler.pending() > 0;
    }

    private Delivery deliveryOf(SpoolWindow.Slot slot) {
        // A route may change a body in place, and a retry must get it as it was read.
        return new Delivery(slot.messages.stream().map(Received::copy).toList(), (delivery, failure) -> {
            if (failure == null) {
                counters.addDeliveredFromSpool(slot.messages.size(), delivery.bytes());
            } else {
                lastFailure = failure;
            }
            slot.finish(failure == null);
            doorbell.ring();
        });
    }

    private @Nullable Received read() {
        try {
            SpoolRecord stored = reader.next();
            return stored == null ? null : SpooledForm.toMessage(stored, reader.port());
        } catch (IOException e) {
            warn(e);
            return null;
        }
    }

    private void acknowledge() {
        Position delivered = window.removeSucceeded();
        try {
            if (delivered != null) {
                reader.acknowledge(delivered);
            }
        } catch (IOException e) {
            warn(e);
        }
    }

    @Override
    public long nanosToSleep() {
        try {
            reader.saveProgress();
        } catch (IOException e) {
            warn(e);
        }
        if (!mayStart()) {
            return Long.MAX_VALUE;
        }
        return window.hasRoom() ? batcher.nanosUntilDue() : window.nanosUntilRetry();
    }

    @Override
    public boolean drained() {
        if (grace == null || !spooler.ended() || window.running() > 0) {
            return false;
        }
        acknowledge();
        return !mayStart() || spool.backlogMessages() == 0;
    }

    @Override
    public void setSuspended(boolean suspended) {
        this.suspended = suspended;
    }

    @Override
    public void beginDrain() {
        if (grace == null) {
            grace = Deadline.inMillis(GRACE_MILLIS);
        }
        spooler.beginDrain();
    }

    @Override
    public int pending() {
        return spooler.pending() + window.running();
    }

    @Override
    public Map<String, Long> gauges() {
        Map<String, Long> gauges = new LinkedHashMap<>();
        gauges.put("inFlight", (long) window.running());
        gauges.put("backlogMessages", spool.backlogMessages());
        gauges.put("backlogBytes", spool.backlogBytes());
        long oldest = spool.backlogMessages() == 0 ? 0 : window.oldestTimestamp();
        gauges.put("backlogAgeMillis", oldest == 0 ? 0 : Math.max(0, System.currentTimeMillis() - oldest));
        return gauges;
    }

    @Override
    public long close() {
        long abandoned = spooler.close(Deadline.inMillis(SPOOLER_END_MILLIS));
        try {
            spool.close(inbox.numbering().lastGiven());
        } catch (IOException e) {
            LOG.warn("Port {}: the spool was not closed cleanly; the next start will repair it", port, e);
        }
        return abandoned;
    }

    private void warn(IOException failure) {
        if (diskWarnings.allows()) {
            LOG.warn("Port {}: using the spool failed and will be tried again", port, failure);
        }
    }
}
