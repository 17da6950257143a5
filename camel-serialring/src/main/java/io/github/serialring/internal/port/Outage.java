package io.github.serialring.internal.port;

import io.github.serialring.internal.link.OpenFailure;
import io.github.serialring.internal.link.OpenFailure.Reason;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** Paces the attempts to reopen a port, and keeps an outage to one warning for each distinct cause. */
final class Outage {
    private final PortSettings.Life life;
    private final Set<Reason> reported = EnumSet.noneOf(Reason.class);
    private long delayMillis;
    private boolean mute;

    Outage(PortSettings.Life life) {
        this.life = life;
    }

    /** Returns whether this failure is news. */
    boolean note(IOException failure) {
        mute = failure instanceof Connection.Mute;
        // A device that was lost is then missing; that is one cause, not two.
        return reported.add(failure instanceof OpenFailure open ? open.reason() : Reason.MISSING);
    }

    long nextDelayMillis() {
        delayMillis = Math.min(Math.max(life.reconnectDelayMillis(), delayMillis * 2), life.reconnectMaxDelayMillis());
        return delayMillis;
    }

    /**
     * Ends the outage if a new connection has proved itself, and says so once. Opening is no proof: a server without
     * its device accepts, says a line and hangs up, and a mute device opens every time.
     */
    boolean endsWith(boolean gotBytes, long openMillis) {
        boolean lasted = openMillis >= 1000;
        boolean proved = gotBytes ? lasted || !life.remote() : lasted && !mute;
        if (reported.isEmpty() || !proved) {
            return false;
        }
        reported.clear();
        delayMillis = 0;
        return true;
    }
}
