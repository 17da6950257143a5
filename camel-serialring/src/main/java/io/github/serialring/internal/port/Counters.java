package io.github.serialring.internal.port;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

/** A port's ledger. The bytes read equal the bytes of every {@link Fate} plus those still pending. */
public final class Counters {
    /** What is counted besides fates. */
    public enum Event {
        READ_BYTES("readBytes"),
        RING_WAITS("ringWaits"),
        CONNECTS("connects"),
        DISCONNECTS("disconnects"),
        WRITTEN_MESSAGES("writtenMessages"),
        WRITTEN_BYTES("writtenBytes"),
        FAILED_WRITES("failedWrites"),
        REQUEST_TIMEOUTS("requestTimeouts"),
        SPOOL_RETRIES("spoolRetries"),
        SPOOL_DAMAGED_MESSAGES("spoolDamagedMessages"),
        SPOOL_DAMAGED_BYTES("spoolDamagedBytes");

        private final String label;

        Event(String label) {
            this.label = label;
        }
    }

    private final Map<Fate, Tally> fates = new EnumMap<>(Fate.class);
    private final Map<Event, LongAdder> events = new EnumMap<>(Event.class);
    /** Shown as delivered, but outside the sum: these bytes met their fate when they were spooled. */
    private final Tally deliveredFromSpool = new Tally();

    public Counters() {
        for (Fate fate : Fate.values()) {
            fates.put(fate, new Tally());
        }
        for (Event event : Event.values()) {
            events.put(event, new LongAdder());
        }
    }

    public void add(Fate fate, long messages, long bytes) {
        tally(fate).add(messages, bytes);
    }

    public void add(Event event, long amount) {
        adder(event).add(amount);
    }

    public void addDeliveredFromSpool(long messages, long bytes) {
        deliveredFromSpool.add(messages, bytes);
    }

    /** Every counter by its public name. */
    public Map<String, Long> snapshot() {
        Map<String, Long> values = new LinkedHashMap<>();
        values.put(Event.READ_BYTES.label, 0L);
        long settled = 0;
        for (Fate fate : Fate.values()) {
            long bytes = tally(fate).bytes.sum();
            settled += bytes;
            if (fate.countsMessages) {
                values.put(fate.label + "Messages", tally(fate).messages.sum());
            }
            values.put(fate.label + "Bytes", bytes);
        }
        values.merge("deliveredMessages", deliveredFromSpool.messages.sum(), Long::sum);
        values.merge("deliveredBytes", deliveredFromSpool.bytes.sum(), Long::sum);
        // Read after the fates, so that traffic during the snapshot cannot make pendingBytes negative.
        events.forEach((event, adder) -> values.put(event.label, adder.sum()));
        values.put("pendingBytes", values.getOrDefault(Event.READ_BYTES.label, 0L) - settled);
        return values;
    }

    private Tally tally(Fate fate) {
        return Objects.requireNonNull(fates.get(fate));
    }

    private LongAdder adder(Event event) {
        return Objects.requireNonNull(events.get(event));
    }

    private static final class Tally {
        final LongAdder messages = new LongAdder();
        final LongAdder bytes = new LongAdder();

        void add(long messageCount, long byteCount) {
            messages.add(messageCount);
            bytes.add(byteCount);
        }
    }
}
