package io.github.serialring.internal.delivery;

/** Where the dispatcher thread sends things. */
public interface Route {
    /** Starts an exchange. Its end must be reported, once and from any thread, with {@link Delivery#finish}. */
    void send(Delivery delivery);

    /** Hands over a failure that has been logged and belongs to no exchange. */
    void report(Exception problem);
}
