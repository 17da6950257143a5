package io.github.serialring.internal.port;

import io.github.serialring.internal.link.Link;
import io.github.serialring.internal.port.Counters.Event;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to one connection, one whole message at a time. It has a thread of its own because a write to a serial port
 * cannot time out; the only way to free a stuck one is to close the port.
 */
final class Writer {
    private static final int MOST_WAITING = 1024;
    private static final int IDLE_THREAD_SECONDS = 60;

    /** Runs on the writing thread just before the bytes go out. */
    interface Preparation {
        void run() throws IOException;
    }

    private final Link link;
    private final Counters counters;
    private final Deadline settled;
    private final Consumer<IOException> breakConnection;
    private final ThreadPoolExecutor thread;
    private volatile @Nullable Write current;
    private volatile boolean closed;

    Writer(Link link, Counters counters, Threads threads, int settleMillis, Consumer<IOException> breakConnection) {
        this.link = link;
        this.counters = counters;
        this.breakConnection = breakConnection;
        settled = Deadline.inMillis(settleMillis);
        thread = new ThreadPoolExecutor(
                1,
                1,
                IDLE_THREAD_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MOST_WAITING),
                work -> threads.create("writer", work));
        thread.allowCoreThreadTimeOut(true);
    }

    /** Queues a write that nobody waits for. If it fails the connection breaks, which is reported. */
    void writeLater(byte[] bytes, int timeoutMillis, Preparation preparation) throws IOException {
        submit(new Write(bytes, timeoutMillis, preparation));
    }

    /** The timeout bounds the wait for earlier writes, once the settle delay is over, and then the write itself. */
    void write(byte[] bytes, int timeoutMillis, Preparation preparation) throws IOException {
        Write write = new Write(bytes, timeoutMillis, preparation);
        submit(write);
        try {
            if (write.await(settled.nanosLeft() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis))) {
                return;
            }
            if (write.withdraw()) {
                throw new IOException("earlier writes took up the writeTimeout of " + timeoutMillis + " ms");
            }
            if (!write.await(write.due.nanosLeft())) {
                IOException stuck = write.stuck();
                breakConnection.accept(stuck);
                throw stuck;
            }
        } catch (InterruptedException e) {
            write.withdraw();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the caller was interrupted");
        }
    }

    /** For a write whose caller is not there to notice. */
    void breakIfStuck() {
        Write write = current;
        if (write != null && write.due.passed()) {
            breakConnection.accept(write.stuck());
        }
    }

    /** Fails the writes that have not begun. */
    void close() {
        closed = true;
        thread.shutdown();
    }

    /** After the link is closed: its handle must not be reused while a write could still go to it. */
    void awaitEnd(Deadline deadline) {
        deadline.await(thread::isTerminated);
    }

    private void submit(Write write) throws IOException {
        try {
            thread.execute(write);
        } catch (RejectedExecutionException e) {
            throw new IOException(closed ? "it was disconnected" : MOST_WAITING + " writes are waiting already", e);
        }
    }

    private final class Write implements Runnable {
        final CompletableFuture<Boolean> done = new CompletableFuture<>();
        private final AtomicBoolean taken = new AtomicBoolean();
        private final byte[] bytes;
        private final int timeoutMillis;
        private final Preparation preparation;
        /** Set anew just before the write begins. */
        volatile Deadline due;

        Write(byte[] bytes, int timeoutMillis, Preparation preparation) {
            this.bytes = bytes;
            this.timeoutMillis = timeoutMillis;
            this.preparation = preparation;
            due = Deadline.inMillis(timeoutMillis);
        }

        /** Returns false if the write has not ended in time. */
        boolean await(long nanos) throws IOException, InterruptedException {
            try {
                return done.get(nanos, TimeUnit.NANOSECONDS);
            } catch (ExecutionException e) {
                Throwable cause = e.getCause() == null ? e : e.getCause();
                throw new IOException(cause.getMessage(), cause);
            } catch (TimeoutException e) {
                return false;
            }
        }

        IOException stuck() {
            return new IOException("a write did not finish within the writeTimeout of " + timeoutMillis
                    + " ms and may have been sent in part. Check flowControl, or allow more time");
        }

        /** Returns false if the write has begun. */
        boolean withdraw() {
            thread.remove(this);
            return !taken.getAndSet(true);
        }

        @Override
        public void run() {
            settled.await(() -> closed);
            due = Deadline.inMillis(timeoutMillis);
            if (taken.getAndSet(true)) {
                return;
            }
            try {
                if (closed) {
                    throw new IOException("it was disconnected");
                }
                preparation.run();
                send();
                done.complete(true);
            } catch (IOException | RuntimeException e) {
                done.completeExceptionally(e);
            }
        }

        private void send() throws IOException {
            current = this;
            try {
                link.write(bytes);
            } catch (IOException e) {
                breakConnection.accept(new IOException("a write failed: " + e.getMessage(), e));
                // A stuck write that the close has freed is still a stuck write.
                throw due.passed() ? stuck() : e;
            } finally {
                current = null;
            }
            counters.add(Event.WRITTEN_MESSAGES, 1);
            counters.add(Event.WRITTEN_BYTES, bytes.length);
        }
    }
}
