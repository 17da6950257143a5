package io.github.serialring.internal.spool;

import org.jspecify.annotations.Nullable;

/** A message as the spool keeps it. The status is 0 to 255; protocol and type are at most 255 ASCII characters. */
@SuppressWarnings("ArrayRecordComponent") // passed on uncopied, never compared
public record SpoolRecord(
        long sequence,
        long timestamp,
        long lostBefore,
        int status,
        @Nullable String protocol,
        @Nullable String type,
        byte[] body) {}
