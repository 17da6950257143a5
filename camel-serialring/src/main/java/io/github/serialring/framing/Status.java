package io.github.serialring.framing;

import java.util.Locale;

/** What is known about a message. Only {@link #isValid() valid} ones reach a route unless {@code invalid=emit}. */
public enum Status {
    /** Its checksum is verified. */
    OK,
    /** It has no checksum to verify. */
    UNCHECKED,
    BAD_CHECKSUM,
    /** It was cut by a disconnect, a stop or the next message. */
    PARTIAL,
    /** A piece of a message longer than {@code maxMessageSize}. */
    OVERSIZE,
    /** Bytes between messages, blank lines among them. */
    UNFRAMED;

    private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

    public boolean isValid() {
        return this == OK || this == UNCHECKED;
    }

    /** The value of the Status header, such as {@code bad-checksum}. */
    public String label() {
        return label;
    }
}
