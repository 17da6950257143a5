package io.github.serialring;

import io.github.serialring.internal.port.PortStatus;
import java.util.Map;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckResultBuilder;

/** Not ready while the port is down. It is no liveness check: a restart would not bring a device back. */
final class PortHealthCheck implements HealthCheck {
    private final SharedPort port;
    private volatile boolean enabled = true;

    PortHealthCheck(SharedPort port) {
        this.port = port;
    }

    @Override
    public String getId() {
        return "serialring:" + port.port().name();
    }

    @Override
    public String getGroup() {
        return "camel";
    }

    @Override
    public boolean isEnabled() {
        return enabled;
    }

    @Override
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    @Override
    public boolean isLiveness() {
        return false;
    }

    @Override
    public Result call(Map<String, Object> options) {
        PortStatus status = port.port().status();
        HealthCheckResultBuilder result = HealthCheckResultBuilder.on(this)
                .detail("serialring.port", port.port().name())
                .detail("serialring.detail", status.detail());
        // Camel asks a consumer's check for liveness too, whatever the check says of itself.
        if (status.isUp() || !enabled || options.get(CHECK_KIND) == Kind.LIVENESS) {
            return result.up().build();
        }
        return result.down()
                .message("Port " + port.port().name() + " is not ready: " + status.detail())
                .build();
    }
}
