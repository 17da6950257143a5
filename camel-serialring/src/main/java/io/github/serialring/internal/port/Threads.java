package io.github.serialring.internal.port;

/** Where threads come from, so that Camel names and manages them. */
@FunctionalInterface
public interface Threads {
    Thread create(String role, Runnable work);

    default Thread start(String role, Runnable work) {
        Thread thread = create(role, work);
        thread.start();
        return thread;
    }
}
