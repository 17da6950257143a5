package io.github.serialring;

import io.github.serialring.testkit.Pty;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The component under Camel's own test support, which changes JVM-wide settings. */
@Isolated
class CamelRouteTest extends CamelTestSupport {
    private static Pty device;

    @BeforeAll
    static void plugIn() {
        device = Pty.open();
    }

    @AfterAll
    static void unplug() {
        if (device != null) {
            device.close();
        }
    }

    @Override
    protected CamelContext createCamelContext() throws Exception {
        CamelContext created = super.createCamelContext();
        created.getComponent("serialring", SerialRingComponent.class)
                .getConfiguration()
                .setEncoding("UTF-8");
        return created;
    }

    @Override
    protected RouteBuilder createRouteBuilder() {
        return new RouteBuilder() {
            @Override
            public void configure() {
                from("serialring:" + device.path() + "?blockCount=10").to("mock:result");
            }
        };
    }

    @Test
    void theWorkedExampleArrivesWithItsLastMessageAfterTheIdleTimeout() throws Exception {
        MockEndpoint result = getMockEndpoint("mock:result");
        result.expectedBodiesReceived("Hello, World!Special", "#Character");
        result.allMessages().body().isInstanceOf(String.class);
        result.expectedHeaderValuesReceivedInAnyOrder(SerialRingConstants.SEQUENCE, 1L, 2L);
        result.message(1).header(SerialRingConstants.TYPE).isEqualTo("Character");

        device.send("Hello, World!");
        device.send("Special#Character");

        result.assertIsSatisfied();
    }
}
