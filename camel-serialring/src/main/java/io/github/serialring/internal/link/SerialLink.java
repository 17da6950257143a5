package io.github.serialring.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import io.github.serialring.internal.link.LineSettings.FlowControl;
import io.github.serialring.internal.link.LineSettings.StopBits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A port of this machine, through jSerialComm. */
final class SerialLink implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(SerialLink.class);
    private static final AtomicBoolean WARNED_OF_IGNORED_SETTINGS = new AtomicBoolean();
    private static final long MILLISECOND = TimeUnit.MILLISECONDS.toNanos(1);
    /** Closing discards output, and an adapter may still hold some after its driver has called it sent. */
    private static final long LINGER_NANOS = 30 * MILLISECOND;

    private final SerialPort port;
    private volatile long lastWriteNanos = System.nanoTime() - LINGER_NANOS;

    private SerialLink(SerialPort port) {
        this.port = port;
    }

    static SerialLink open(String name, LineSettings line) throws IOException {
        SerialPort port = SerialPorts.named(name);
        configure(port, line);
        if (port.openPort(0)) {
            return new SerialLink(port);
        }
        int error = port.getLastErrorCode();
        throw Platform.WINDOWS
                ? OpenErrors.windows(error, line)
                : OpenErrors.posix(error, Path.of(port.getSystemPortPath()), line);
    }

    @Override
    public int read(byte[] buffer, int waitMillis) throws IOException {
        long deadline = System.nanoTime() + waitMillis * MILLISECOND;
        // The driver times reads in steps of 100 ms, so shorter waits are polled.
        boolean polled = waitMillis < LONGEST_WAIT_MILLIS;
        while (true) {
            long left = deadline - System.nanoTime();
            int count = polled ? port.bytesAvailable() : 1;
            if (count > 0) {
                count = port.readBytes(buffer, buffer.length);
            }
            if (count < 0) {
                throw new IOException("a read failed, as it does when the device is unplugged");
            }
            if (count > 0 || left <= 0 || (!polled && deadline - System.nanoTime() < 10 * MILLISECOND)) {
                return count;
            }
            // This also keeps a driver that returns at once with nothing from spinning us.
            LockSupport.parkNanos(
                    polled ? Math.min(left, Math.min(MILLISECOND, waitMillis * MILLISECOND / 8)) : 10 * MILLISECOND);
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        int written = port.writeBytes(bytes, bytes.length);
        lastWriteNanos = System.nanoTime();
        if (written != bytes.length) {
            throw new IOException("the device took " + Math.max(0, written) + " of " + bytes.length + " bytes");
        }
    }

    @Override
    public void setBaudRate(int baudRate) throws IOException {
        if (!port.setBaudRate(baudRate)) {
            throw new OpenFailure(OpenFailure.Reason.SETTINGS, "its driver refuses " + baudRate + " baud");
        }
    }

    @Override
    public void close() {
        long lingerUntil = lastWriteNanos + LINGER_NANOS;
        while (lingerUntil - System.nanoTime() > 0) {
            LockSupport.parkNanos(lingerUntil - System.nanoTime());
        }
        port.closePort();
    }

    private static void configure(SerialPort port, LineSettings line) {
        int stopBits = switch (line.stopBits()) {
            case ONE -> SerialPort.ONE_STOP_BIT;
            case ONE_AND_A_HALF -> SerialPort.ONE_POINT_FIVE_STOP_BITS;
            case TWO -> SerialPort.TWO_STOP_BITS;
        };
        int parity = switch (line.parity()) {
            case NONE -> SerialPort.NO_PARITY;
            case ODD -> SerialPort.ODD_PARITY;
            case EVEN -> SerialPort.EVEN_PARITY;
            case MARK -> SerialPort.MARK_PARITY;
            case SPACE -> SerialPort.SPACE_PARITY;
        };
        port.setComPortParameters(line.baudRate(), line.dataBits(), stopBits, parity);
        port.setFlowControl(
                switch (line.flowControl()) {
                    case NONE -> SerialPort.FLOW_CONTROL_DISABLED;
                    case RTS_CTS -> SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED;
                    case DTR_DSR -> SerialPort.FLOW_CONTROL_DTR_ENABLED | SerialPort.FLOW_CONTROL_DSR_ENABLED;
                    case XON_XOFF ->
                        SerialPort.FLOW_CONTROL_XONXOFF_IN_ENABLED | SerialPort.FLOW_CONTROL_XONXOFF_OUT_ENABLED;
                });
        port.setDTRandRTS(line.dtr(), line.rts());
        if (line.rs485()) {
            port.setRs485ModeParameters(
                    true, true, line.rs485DelayBeforeMillis() * 1000, line.rs485DelayAfterMillis() * 1000);
        } else {
            // Otherwise the RS-485 mode that a board's device tree has set would be switched off.
            port.disableRs485ModeControl();
        }
        // A blocking write returns when its bytes have left, so that a close cannot discard them.
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, LONGEST_WAIT_MILLIS, 0);
        boolean windowsOnly = line.stopBits() == StopBits.ONE_AND_A_HALF || line.flowControl() == FlowControl.DTR_DSR;
        if (windowsOnly && !Platform.WINDOWS && !WARNED_OF_IGNORED_SETTINGS.getAndSet(true)) {
            LOG.warn(
                    "Port {}: stopBits=1.5 and flowControl=dtr-dsr have no effect on this system;"
                            + " stopBits=2 or flowControl=rts-cts may serve",
                    port.getSystemPortPath());
        }
    }
}
