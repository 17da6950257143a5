package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Counters;
import io.github.serialring.internal.port.Doorbell;
import io.github.serialring.internal.port.Fate;
import io.github.serialring.internal.port.Inbox;
import io.github.serialring.internal.port.Received;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Feeds the route straight from the ring. Each message gets one attempt. */
final class RingFeed implements Feed {
    private final Inbox inbox;
    private final Counters counters;
    private final Batcher batcher;
    private final int maxInFlight;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final BiConsumer<Delivery, @Nullable Throwable> onFinish = this::finished;
    private @Nullable Thread dispatcher;
    private volatile boolean suspended;
    private volatile boolean draining;

    RingFeed(Inbox inbox, DeliverySettings settings, Counters counters) {
        this.inbox = inbox;
        this.counters = counters;
        batcher = new Batcher(inbox::poll, settings);
        maxInFlight = settings.maxInFlight();
    }

    @Override
    public Doorbell doorbell() {
        return inbox.arrived();
    }

    @Override
    public @Nullable Delivery next() {
        List<Received> messages = inFlight.get() < maxInFlight ? batcher.next(suspended || draining) : null;
        if (messages == null) {
            return null;
        }
        dispatcher = Thread.currentThread();
        inFlight.incrementAndGet();
        return new Delivery(messages, onFinish);
    }

    private void finished(Delivery delivery, @Nullable Throwable failure) {
        counters.add(
                failure == null ? Fate.DELIVERED : Fate.FAILED,
                delivery.messages().size(),
                delivery.bytes());
        inFlight.decrementAndGet();
        // The bell is shared with the reader, so the dispatcher does not touch it just to wake itself.
        if (Thread.currentThread() != dispatcher) {
            doorbell().ring();
        }
    }

    @Override
    public long nanosToSleep() {
        return batcher.nanosUntilDue();
    }

    @Override
    public boolean drained() {
        return draining && pending() == 0;
    }

    @Override
    public void setSuspended(boolean suspended) {
        this.suspended = suspended;
    }

    @Override
    public void beginDrain() {
        draining = true;
    }

    @Override
    public int pending() {
        return inbox.size() + batcher.gathered() + inFlight.get();
    }

    @Override
    public Map<String, Long> gauges() {
        return Map.of("inFlight", (long) inFlight.get());
    }

    @Override
    public long close() {
        List<Received> unsent = batcher.takeGathered();
        unsent.forEach(message -> counters.add(Fate.ABANDONED, 1, message.body().length));
        return unsent.size() + inbox.abandon();
    }
}
