package io.github.serialring.internal.life;

import java.util.Set;

/** What can happen to a consumer: the table of legal moves. In any other state an event changes nothing. */
public enum Event {
    START(State.RUNNING, State.STOPPED),
    SUSPEND(State.SUSPENDED, State.RUNNING),
    RESUME(State.RUNNING, State.SUSPENDED),
    /** Somebody waits for the route to become idle, and will then suspend or stop it. */
    WIND_DOWN(State.WINDING_DOWN, State.RUNNING, State.SUSPENDED),
    /** A stop is coming. */
    DRAIN(State.DRAINING, State.RUNNING, State.SUSPENDED, State.WINDING_DOWN),
    /** The wait is over, or has timed out, and no stop has come. */
    END_WAIT(State.SUSPENDED, State.WINDING_DOWN, State.DRAINING),
    STOP(State.STOPPING, State.RUNNING, State.SUSPENDED, State.WINDING_DOWN, State.DRAINING),
    CLOSE(State.STOPPED, State.STOPPING),
    /** The consumer's route has stopped, and will start again with another. */
    RETIRE(State.RETIRED, State.STOPPED);

    private final State target;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable
    private final Set<State> sources;

    Event(State target, State... sources) {
        this.target = target;
        this.sources = Set.of(sources);
    }

    State after(State state) {
        return sources.contains(state) ? target : state;
    }
}
