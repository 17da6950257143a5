package io.github.serialring.internal.port;

import io.github.serialring.internal.link.Connector;
import io.github.serialring.internal.port.Counters.Event;
import io.github.serialring.internal.port.PortStatus.State;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A named port, across reconnects and restarts. One consumer reads from it, and any thread may write. */
public final class Port {
    private static final Logger LOG = LoggerFactory.getLogger(Port.class);
    /** Time for a read to come back, with room for a slow replay. */
    private static final int READ_END_MILLIS = 1200;

    private static final int CLOSE_MILLIS = 2000;
    private static final int CATCH_UP_MILLIS = 200;

    private final Outlet outlet;
    private final Threads threads;
    private final BooleanSupplier echoesExpected;
    /** Fair, so that no requester starves. */
    private final ReentrantLock requestTurn = new ReentrantLock(true);

    private volatile @Nullable Reader reader;
    private volatile Consumer<Exception> problems = problem -> {};
    private @Nullable Thread readerThread;

    /** {@code echoesExpected} says whether {@code onConnect} will be echoed. */
    public Port(String name, Threads threads, BooleanSupplier echoesExpected) {
        outlet = new Outlet(name);
        this.threads = threads;
        this.echoesExpected = echoesExpected;
    }

    public String name() {
        return outlet.port;
    }

    public Counters counters() {
        return outlet.counters;
    }

    public PortStatus status() {
        Reader current = reader;
        return current == null ? PortStatus.CLOSED : current.status;
    }

    /** Starts opening the port, and keeps it open until {@link #stop}. The caller orders starts and stops. */
    public void start(PortSettings settings, Connector connector) {
        Reader started =
                new Reader(settings, connector, outlet, threads, echoesExpected, problem -> problems.accept(problem));
        reader = started;
        readerThread = threads.start("reader", started);
    }

    /** Waits for the outcome of the first attempt to open. */
    public PortStatus awaitFirstAttempt(Deadline deadline) {
        deadline.await(() -> status().state() != State.OPENING);
        return status();
    }

    /** Closes the port. A close that hangs is left behind on its own thread. */
    public void stop(Deadline deadline) {
        Reader stopped = reader;
        Thread thread = readerThread;
        if (stopped == null || thread == null) {
            return;
        }
        reader = null;
        stopped.stopping = true;
        stopped.wakeUp.ring();
        if (!deadline.atMost(CLOSE_MILLIS).atLeast(300).await(() -> !thread.isAlive())) {
            LOG.warn("Port {} did not close in time and may stay busy until its driver lets go", name());
        }
    }

    /** Sends messages to {@code inbox} and failures to {@code problems}, which is called on the reader thread. */
    public void attach(Inbox inbox, Consumer<Exception> problems) {
        this.problems = problems;
        outlet.inbox = inbox;
        setSuspended(false);
    }

    /** While suspended the port stays open but unread. */
    public void setSuspended(boolean suspended) {
        outlet.suspended = suspended;
        wakeReader();
    }

    /** Puts all that has been read into the inbox and detaches it. The port is left suspended. */
    public void detach(Deadline deadline) {
        Inbox inbox = outlet.inbox;
        if (inbox == null) {
            return;
        }
        inbox.closeBy(deadline);
        setSuspended(true);
        Connection open = connection();
        Deadline.inMillis(READ_END_MILLIS).await(() -> open == null || !open.isReading() || outlet.request != null);
        boolean locked = deadline.atLeast(READ_END_MILLIS).await(outlet.lock::tryLock);
        if (!locked && Thread.currentThread().isInterrupted()) {
            // A graceful stop has timed out. The forced one that follows finishes the job.
            return;
        }
        try {
            if (locked && open != null && outlet.inbox == inbox) {
                open.endIntake();
            }
        } finally {
            if (outlet.inbox == inbox) {
                outlet.inbox = null;
                problems = problem -> {};
            }
            if (locked) {
                outlet.lock.unlock();
            }
        }
    }

    /** Returns when the bytes have been written. */
    public void write(byte[] bytes, WriteSettings options) throws IOException {
        write(bytes, options, null);
    }

    /** Writes, and waits for the reply. Requests take turns; the wait for one is bounded by the write timeout. */
    public Received request(byte[] bytes, WriteSettings options) throws IOException, TimeoutException {
        try {
            if (!requestTurn.tryLock(options.writeTimeoutMillis(), TimeUnit.MILLISECONDS)) {
                throw failedWrite(new IOException(
                        "other requests took up the writeTimeout of " + options.writeTimeoutMillis() + " ms"));
            }
            try {
                return requestInTurn(bytes, options);
            } finally {
                outlet.request = null;
                requestTurn.unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted during a request to port " + name());
        }
    }

    private Received requestInTurn(byte[] bytes, WriteSettings options)
            throws IOException, InterruptedException, TimeoutException {
        Request request = new Request(options.replyPattern(), options.replyCharset());
        outlet.request = request;
        wakeReader();
        Connection open = connection();
        // What piled up during a suspension came before this write, and must not pass for its reply.
        Deadline.inMillis(CATCH_UP_MILLIS).await(() -> open == null || !open.isBehind());
        write(bytes, options, request);
        try {
            // Completing the future, not just giving up on it, decides the race with a reply that comes just now.
            return request.reply
                    .orTimeout(options.requestTimeoutMillis(), TimeUnit.MILLISECONDS)
                    .get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TimeoutException) {
                counters().add(Event.REQUEST_TIMEOUTS, 1);
                Inbox inbox = outlet.inbox;
                throw new TimeoutException(
                        inbox != null && inbox.blocksTheReader()
                                ? "port " + name()
                                        + " is not being read, because its consumer's ring is full and overflow=wait"
                                : "port " + name() + " gave no reply");
            }
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IOException("A request to port " + name() + " failed: " + cause.getMessage(), cause);
        }
    }

    private void write(byte[] bytes, WriteSettings options, @Nullable Request request) throws IOException {
        PortStatus status = awaitFirstAttempt(Deadline.inMillis(options.writeTimeoutMillis()));
        Connection open = connection();
        try {
            if (open == null || open.isBroken()) {
                throw new IOException(status.isUp() ? "it was disconnected" : status.detail());
            }
            open.write(bytes, options, request);
        } catch (IOException e) {
            throw failedWrite(e);
        }
    }

    private IOException failedWrite(IOException cause) {
        counters().add(Event.FAILED_WRITES, 1);
        return new IOException("Cannot write to port " + name() + ": " + cause.getMessage(), cause);
    }

    private @Nullable Connection connection() {
        Reader current = reader;
        return current == null ? null : current.connection;
    }

    private void wakeReader() {
        Reader current = reader;
        if (current != null) {
            current.wakeUp.ring();
        }
    }
}
