package io.github.serialring.internal.read;

import io.github.serialring.internal.buffer.MessageRing;
import io.github.serialring.internal.concurrent.Threads;
import io.github.serialring.internal.counters.Counters;
import io.github.serialring.internal.write.Request;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The port as its reader sees it.
 *
 * @param ring the consumer's, or null while only producers use the port
 * @param request the one that waits for its reply, if any
 * @param echoes whether {@code onConnect} will be echoed
 * @param problems takes a failure that has been logged, and runs no route code
 */
public record ReadPort(
        String name,
        Counters counters,
        Threads threads,
        Supplier<@Nullable MessageRing> ring,
        Supplier<@Nullable Request> request,
        BooleanSupplier echoes,
        Consumer<Exception> problems) {}
