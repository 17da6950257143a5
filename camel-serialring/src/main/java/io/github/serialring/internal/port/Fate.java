package io.github.serialring.internal.port;

import io.github.serialring.framing.Status;

/** Every way in which a byte that was read can end. */
public enum Fate {
    DELIVERED("delivered", true),
    FAILED("failed", true),
    SPOOLED("spooled", true),
    REPLY("reply", true),
    STRIPPED("stripped", false),
    BLANK("blank", true),
    UNFRAMED("unframed", false),
    BAD_CHECKSUM("badChecksum", true),
    PARTIAL("partial", true),
    OVERSIZE("oversize", true),
    OVERFLOW("overflow", true),
    ECHO("echo", false),
    DISCARDED("discarded", false),
    UNCLAIMED("unclaimed", true),
    ABANDONED("abandoned", true);

    final String label;
    final boolean countsMessages;

    Fate(String label, boolean countsMessages) {
        this.label = label;
        this.countsMessages = countsMessages;
    }

    static Fate ofInvalid(Status status) {
        return switch (status) {
            case BAD_CHECKSUM -> BAD_CHECKSUM;
            case PARTIAL -> PARTIAL;
            case OVERSIZE -> OVERSIZE;
            default -> UNFRAMED;
        };
    }
}
