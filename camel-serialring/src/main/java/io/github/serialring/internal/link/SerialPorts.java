package io.github.serialring.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets jSerialComm's object for exactly the device that was named, and touches no other. */
public final class SerialPorts {
    private static final Logger LOG = LoggerFactory.getLogger(SerialPorts.class);

    private SerialPorts() {}

    /** The port is not open yet. */
    public static SerialPort named(String name) throws OpenFailure {
        String device = Platform.WINDOWS ? name : resolve(name).toString();
        NativeLibrary.load();
        return portAt(device);
    }

    /** Given a missing path, jSerialComm would try its last part under /dev: a device that nobody named. */
    private static Path resolve(String name) throws OpenFailure {
        Path named = name.contains("/") ? Path.of(name) : Path.of("/dev", name);
        Path device;
        try {
            device = named.toRealPath();
        } catch (AccessDeniedException e) {
            throw OpenErrors.permission(Path.of(e.getFile()));
        } catch (IOException e) {
            throw OpenErrors.missing();
        }
        if (Files.isRegularFile(device) || Files.isDirectory(device)) {
            throw OpenErrors.notASerialPort();
        }
        return device;
    }

    /**
     * On Linux the first {@code getCommPort} opens every built-in port to see whether it exists, and no public call
     * avoids that. So the object is made directly wherever reflection is allowed.
     */
    private static SerialPort portAt(String device) throws OpenFailure {
        if (Platform.LINUX) {
            try {
                Constructor<SerialPort> constructor = SerialPort.class.getDeclaredConstructor();
                Field path = SerialPort.class.getDeclaredField("comPort");
                constructor.setAccessible(true);
                path.setAccessible(true);
                SerialPort port = constructor.newInstance();
                path.set(port, device);
                return port;
            } catch (ReflectiveOperationException | RuntimeException e) {
                LOG.debug("Falling back to jSerialComm's own port lookup", e);
            }
        }
        try {
            SerialPort port = SerialPort.getCommPort(device);
            if (Platform.WINDOWS || port.getSystemPortPath().equals(device)) {
                return port;
            }
        } catch (SerialPortInvalidPortException e) {
            LOG.debug("{} vanished while it was being opened", device, e);
        }
        throw OpenErrors.missing();
    }
}
