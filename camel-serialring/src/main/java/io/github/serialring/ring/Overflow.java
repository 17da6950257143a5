package io.github.serialring.ring;

/** What a full ring does. Only whole messages are ever dropped. */
public enum Overflow {
    /** Refuses the append, which can be tried again. */
    WAIT,
    /** Drops the message being written. */
    DROP_NEWEST,
    /** Drops as many of the oldest unread messages as it takes. */
    DROP_OLDEST
}
