package io.github.serialring.internal.delivery;

/** Where the dispatcher sends things: the route. */
public interface Destination {
    /** One that polls keeps the dispatcher instead, and drives it from its own threads. */
    default void begin(Dispatcher dispatcher) {
        dispatcher.startThread();
    }

    /** Starts an exchange, whose end any thread reports with {@link Delivery#finish}. To throw is to fail it. */
    void send(Delivery delivery);

    /** Hands over a failure that has been logged and belongs to no exchange. */
    void report(Exception problem);
}
