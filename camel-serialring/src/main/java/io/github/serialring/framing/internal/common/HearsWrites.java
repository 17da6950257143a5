package io.github.serialring.framing.internal.common;

/** A framer that can tell sooner where a message ends if it knows what the other side was sent. */
public interface HearsWrites {
    /** Called between reads with the latest write. The array never changes. */
    void wrote(byte[] bytes);
}
