package io.github.serialring.internal.port;

import io.github.serialring.internal.link.Connector;
import io.github.serialring.internal.link.LineSettings;
import io.github.serialring.internal.link.Link;
import io.github.serialring.internal.link.OpenFailure;
import io.github.serialring.internal.port.Counters.Event;
import io.github.serialring.internal.port.PortSettings.Ending;
import io.github.serialring.internal.port.PortStatus.State;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The reader thread's outer loop: opens the port, runs the connection, and opens it again when that ends. */
final class Reader implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Reader.class);

    final PortSettings settings;
    final Outlet outlet;
    final Threads threads;
    final BooleanSupplier echoesExpected;
    final Consumer<Exception> problems;
    final BaudHunter hunter = new BaudHunter();
    final Doorbell wakeUp = new Doorbell();

    volatile boolean stopping;

    volatile @Nullable Connection connection;
    volatile PortStatus status = new PortStatus(State.OPENING, "it is being opened");

    private final Connector connector;
    private final Outage outage;
    private final RateLimit troubleWarnings = new RateLimit();
    private long openedNanos;
    private boolean gotBytes;

    Reader(
            PortSettings settings,
            Connector connector,
            Outlet outlet,
            Threads threads,
            BooleanSupplier echoesExpected,
            Consumer<Exception> problems) {
        this.settings = settings;
        this.connector = connector;
        this.outlet = outlet;
        this.threads = threads;
        this.echoesExpected = echoesExpected;
        this.problems = problems;
        outage = new Outage(settings.life());
    }

    @Override
    public void run() {
        Ending ending = settings.life().ending();
        while (!stopping) {
            boolean replayed = connectOnce();
            if (ending == Ending.FINISH) {
                if (replayed) {
                    status = new PortStatus(State.FINISHED, "the replay has reached its end");
                }
                return;
            }
            if (!replayed || !gotBytes) {
                Deadline retry = Deadline.inMillis(outage.nextDelayMillis());
                while (!stopping && !retry.passed()) {
                    wakeUp.await(retry.nanosLeft());
                }
            }
        }
    }

    /** Returns true if the connection ended without a failure. */
    private boolean connectOnce() {
        Link link = null;
        Connection opened = null;
        try {
            link = connector.open(line());
            opened = new Connection(this, link);
            opened.greet();
            connection = opened;
            noteOpened();
            opened.run();
            return true;
        } catch (IOException e) {
            noteFailure(e, link != null);
        } catch (RuntimeException | Error e) {
            // Nobody is there to restart an unattended port, so not even a bug or a full heap may end this thread.
            noteFailure(new IOException(e.toString(), e), link != null);
        } finally {
            connection = null;
            Request waiting = outlet.request;
            if (opened != null && waiting != null) {
                waiting.reply.completeExceptionally(new IOException("it was disconnected before the reply came"));
            }
            close(opened, link);
        }
        return false;
    }

    private void close(@Nullable Connection opened, @Nullable Link link) {
        try {
            if (opened != null) {
                opened.close();
            } else if (link != null) {
                link.close();
            }
        } catch (RuntimeException e) {
            LOG.warn("Port {} could not be closed", outlet.port, e);
        }
    }

    LineSettings line() {
        return settings.autoBaud() ? settings.line().withBaudRate(hunter.rate()) : settings.line();
    }

    /** Called after every read. */
    void noteProgress(int count) {
        gotBytes |= count > 0;
        if (outage.endsWith(gotBytes, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - openedNanos))) {
            LOG.info("Port {} is working again", outlet.port);
        }
    }

    void noteBaudRate(boolean justLost) {
        status = openStatus();
        if (hunter.found()) {
            LOG.info("Port {}: messages verify at {} baud", outlet.port, hunter.rate());
        } else if (justLost) {
            LOG.warn("Port {}: messages no longer verify, so other baud rates are being tried", outlet.port);
        } else if (hunter.rate() == BaudHunter.RATES.get(0)) {
            warnOfTrouble("no message verifies at any usual baud rate with "
                    + settings.messages().framing() + ". Check the framing, parity and cable");
        }
    }

    void warnOfTrouble(@Nullable String warning) {
        if (warning != null && troubleWarnings.allows()) {
            LOG.warn("Port {}: {}", outlet.port, warning);
        }
    }

    private void noteOpened() {
        outlet.counters.add(Event.CONNECTS, 1);

        gotBytes = false;
        openedNanos = System.nanoTime();
        if (status.state() == State.OPENING) {
            LOG.info("Port {} is open", outlet.port);
        }
        status = openStatus();
    }

    private PortStatus openStatus() {
        boolean hunting = settings.autoBaud() && !hunter.found();
        return new PortStatus(State.OPEN, (hunting ? "trying " : "open at ") + line());
    }

    private void noteFailure(IOException failure, boolean wasOpen) {
        String detail = (wasOpen ? "was lost: " : "cannot be opened: ") + failure.getMessage();
        if (wasOpen) {
            outlet.counters.add(Event.DISCONNECTS, 1);
        }
        if (settings.autoBaud()
                && failure instanceof OpenFailure open
                && open.reason() == OpenFailure.Reason.SETTINGS) {
            hunter.skipRate();
        }
        // With requirePort the first failure fails the start, which says it better.
        boolean failsTheStart = settings.life().requirePort() && status.state() == State.OPENING;
        if (outage.note(failure) && !stopping && !failsTheStart) {
            boolean retries = settings.life().ending() != Ending.FINISH;
            LOG.warn("Port {} {}{}", outlet.port, detail, retries ? ". Retrying quietly" : "");
            LOG.debug("Port {} failed", outlet.port, failure);
            problems.accept(new IOException("Port " + outlet.port + " " + detail, failure));
        }
        status = new PortStatus(State.DOWN, "it " + detail);
    }
}
