package io.github.serialring.internal.port;

import io.github.serialring.framing.Framer;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one connection's bytes through the echo filter and the framer. Callers hold the outlet's lock. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

    final Harvest harvest = new Harvest();
    final EchoFilter echoes;

    private final Outlet outlet;
    private final PortSettings.Messages settings;
    private final Consumer<Exception> problems;
    private final Assembler assembler;
    private final RateLimit failureWarnings = new RateLimit();
    private Framer framer;
    private boolean finished;
    private long readAt;
    private volatile long position;

    Intake(Outlet outlet, PortSettings.Messages settings, Consumer<Exception> problems) {
        this.outlet = outlet;
        this.settings = settings;
        this.problems = problems;
        assembler = new Assembler(outlet, settings, harvest);
        echoes = new EchoFilter(this::frame, outlet.counters);
        framer = settings.framers().newFramer();
    }

    /** How many bytes have gone to the framer. Any thread may ask. */
    long position() {
        return position;
    }

    void accept(byte[] bytes, int length, long readAtMillis, boolean forConsumer) {
        readAt = readAtMillis;
        assembler.forConsumer = forConsumer;
        echoes.accept(bytes, length, System.nanoTime());
        assembler.flush();
    }

    /** Nothing came for a while; {@code silence} says whether for as long as {@code idleTimeout}. */
    void quiet(boolean silence) {
        echoes.expire(System.nanoTime());
        if (silence) {
            try {
                framer.silence(assembler);
            } catch (RuntimeException e) {
                replaceFailedFramer(e);
            }
        }
        assembler.flush();
    }

    /** Ends the message in progress, so that it is never joined to later bytes. */
    void finish(boolean endOfInput) {
        if (finished) {
            return;
        }
        finished = true;
        echoes.releaseHeld();
        try {
            if (endOfInput) {
                framer.endOfInput(assembler);
            } else {
                framer.cut(assembler);
            }
        } catch (RuntimeException e) {
            report(e);
        }
        assembler.settle();
    }

    /** Like {@link #finish}, for a connection that goes on. */
    void restart() {
        finish(false);
        framer = settings.framers().newFramer();
        finished = false;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // written under the outlet's lock
    private void frame(byte[] bytes, int offset, int length) {
        position += length;
        harvest.bytes += length;
        assembler.expect(length, readAt);
        try {
            framer.accept(bytes, offset, length, assembler);
        } catch (RuntimeException e) {
            replaceFailedFramer(e);
        }
    }

    private void replaceFailedFramer(RuntimeException failure) {
        report(failure);
        assembler.settle();
        framer = settings.framers().newFramer();
    }

    private void report(RuntimeException failure) {
        if (failureWarnings.allows()) {
            LOG.warn(
                    "Port {}: the framer failed. Its bytes are counted, and a new one takes over",
                    outlet.port,
                    failure);
            problems.accept(failure);
        }
    }
}
