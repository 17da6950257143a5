package io.github.serialring.internal.delivery;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The checked delivery options of one consumer. */
public record DeliverySettings(
        int maxInFlight,
        int batchSize,
        int batchTimeoutMillis,
        @Nullable Path spoolDirectory,
        long spoolMaxSize,
        int spoolSyncMillis) {}
