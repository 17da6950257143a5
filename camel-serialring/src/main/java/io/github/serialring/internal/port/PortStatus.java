package io.github.serialring.internal.port;

/** Whether a port is usable, and if not, why. */
public record PortStatus(State state, String detail) {
    public enum State {
        CLOSED,
        OPENING,
        OPEN,
        DOWN,
        /** A replay has reached its end. */
        FINISHED
    }

    static final PortStatus CLOSED = new PortStatus(State.CLOSED, "no started endpoint uses it");

    public boolean isUp() {
        return state == State.OPEN || state == State.FINISHED;
    }
}
