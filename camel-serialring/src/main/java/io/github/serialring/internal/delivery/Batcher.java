package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Received;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers messages until there are {@code batchSize} of them, or the first has waited for {@code batchTimeout}. */
final class Batcher {
    private final Supplier<@Nullable Received> source;
    private final int size;
    private final int timeoutMillis;
    private final List<Received> gathered = new ArrayList<>();
    private Deadline due = Deadline.inMillis(0);

    Batcher(Supplier<@Nullable Received> source, DeliverySettings settings) {
        this.source = source;
        size = settings.batchSize();
        timeoutMillis = settings.batchTimeoutMillis();
    }

    /** With {@code hurry}, a short batch does not wait for its timeout. */
    @Nullable
    List<Received> next(boolean hurry) {
        if (size > 1) {
            return nextBatch(hurry);
        }
        Received only = source.get();
        return only == null ? null : List.of(only);
    }

    synchronized long nanosUntilDue() {
        return gathered.isEmpty() ? Long.MAX_VALUE : due.nanosLeft();
    }

    synchronized int gathered() {
        return gathered.size();
    }

    synchronized List<Received> takeGathered() {
        List<Received> batch = List.copyOf(gathered);
        gathered.clear();
        return batch;
    }

    private synchronized @Nullable List<Received> nextBatch(boolean hurry) {
        while (gathered.size() < size) {
            Received message = source.get();
            if (message == null) {
                return !gathered.isEmpty() && (hurry || due.passed()) ? takeGathered() : null;
            }
            if (gathered.isEmpty()) {
                due = Deadline.inMillis(timeoutMillis);
            }
            gathered.add(message);
        }
        return takeGathered();
    }
}
