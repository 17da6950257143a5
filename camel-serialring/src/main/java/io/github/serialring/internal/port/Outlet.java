package io.github.serialring.internal.port;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Decides where a whole message goes: to a waiting requester, to the consumer's ring, or to a counter. */
final class Outlet {
    final String port;
    final Counters counters = new Counters();
    /** Held while framing, so that a consumer comes and goes between reads. Only a start or stop contends for it. */
    final ReentrantLock lock = new ReentrantLock();

    volatile @Nullable Inbox inbox;
    volatile @Nullable Request request;
    volatile boolean suspended;

    Outlet(String port) {
        this.port = port;
    }

    /** Whether the port is to be left unread. A request is served even while the consumer is suspended. */
    boolean paused() {
        return suspended && request == null;
    }

    /** With {@code forConsumer} false, only a reply is wanted. */
    void accept(Frame frame, boolean forConsumer) {
        Request waiting = request;
        Inbox target = inbox;
        if (waiting != null && waiting.takeAsReply(frame, port)) {
            counters.add(Fate.REPLY, 1, frame.length);
        } else if (target != null && forConsumer) {
            target.put(frame);
        } else {
            counters.add(Fate.UNCLAIMED, 1, frame.length);
            if (target != null) {
                target.skipSequence();
            }
        }
    }

    void flush() {
        Inbox target = inbox;
        if (target != null) {
            target.flush();
        }
    }
}
