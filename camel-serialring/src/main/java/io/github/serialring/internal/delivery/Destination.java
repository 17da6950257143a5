package io.github.serialring.internal.delivery;

/** Where the dispatcher sends things: the route. */
public interface Destination {
    /** Starts an exchange, whose end any thread reports with {@link Delivery#finish}. To throw is to fail it. */
    void send(Delivery delivery);

    /** Hands over a failure that has been logged and belongs to no exchange. */
    void report(Exception problem);
}
