package io.github.serialring.framing.internal.common;

/** Wraps a body as a framing wants it on the wire. The body holds all that the framing cannot work out. */
@FunctionalInterface
public interface Encoder {
    /** Throws {@link IllegalArgumentException} with what the body must be, as in "must have 4 bytes". */
    byte[] encode(byte[] body);

    static void require(boolean holds, String must) {
        if (!holds) {
            throw new IllegalArgumentException(must);
        }
    }
}
