package io.github.serialring.internal.concurrent;

/** Where threads come from, so that Camel names and manages them. */
@FunctionalInterface
public interface Threads {
    Thread create(String role, Runnable work);
}
