package io.github.serialring.internal.life;

import io.github.serialring.internal.concurrent.Deadline;
import java.io.IOException;
import java.util.function.Supplier;

/** All that a started consumer holds: its place on the port, its ring, its spool and their threads. */
public interface Pipeline {
    /** Makes a pipeline that acts on {@code state}, or throws and holds nothing. */
    @FunctionalInterface
    interface Opener {
        Pipeline open(Supplier<State> state) throws IOException;
    }

    /** Opens the port and begins to deliver. If it throws, {@link #close} follows. */
    void start() throws IOException;

    /** Wakes its threads. It must not wait. */
    void stateChanged();

    /** How many messages a suspension or stop has to wait for; in a drain, at least 1 until that is done. */
    int pending();

    /** Whether the caller is route code that this pipeline runs. */
    boolean isOwnThread();

    /** Counts what is left and lets go of everything. The state is {@code STOPPED} already. */
    void close(Deadline deadline);
}
