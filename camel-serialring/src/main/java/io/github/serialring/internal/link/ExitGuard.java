package io.github.serialring.internal.link;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Holds back jSerialComm's shutdown hook, which would close every port while Camel is still draining. */
public final class ExitGuard {
    private static final Set<Runnable> WAITS = ConcurrentHashMap.newKeySet();

    private ExitGuard() {}

    /** At JVM exit, ports stay open until {@code wait} returns. */
    public static void add(Runnable wait) {
        WAITS.add(wait);
    }

    public static void remove(Runnable wait) {
        WAITS.remove(wait);
    }

    static Thread hook() {
        Thread hook = new Thread(() -> WAITS.forEach(Runnable::run), "SerialRingExitGuard");
        // The hook lives as long as the JVM and must not pin the class loader of a reloaded application.
        hook.setContextClassLoader(null);
        return hook;
    }
}
