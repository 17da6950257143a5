package io.github.serialring.framing;

/** The type of the bean that {@code framer=#bean} names. */
@FunctionalInterface
public interface FramerFactory {
    /** Returns a framer with fresh state, for one connection. */
    Framer newFramer();
}
