package io.github.serialring;

import io.github.serialring.internal.delivery.Delivery;
import io.github.serialring.internal.delivery.Route;
import io.github.serialring.internal.port.Received;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelExchangeException;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.PooledExchange;
import org.jspecify.annotations.Nullable;

/** Turns a delivery into an exchange and sends it down the consumer's route. */
final class ExchangeSender implements Route {
    private final SerialRingConsumer consumer;
    private final @Nullable Charset encoding;
    private final boolean batched;
    private final boolean reportsProblems;
    private final boolean reportsFailedExchanges;

    ExchangeSender(SerialRingConsumer consumer) {
        this.consumer = consumer;
        SerialRingEndpoint endpoint = consumer.getEndpoint();
        EndpointOptions options = endpoint.options();
        encoding = options.encoding();
        batched = options.delivery().batchSize() > 1;
        reportsProblems = endpoint.isBridgeErrorHandler() || endpoint.getExceptionHandler() != null;
        // A bridge would show the error handler the same failure twice, and a spool reports its own retries.
        reportsFailedExchanges =
                !endpoint.isBridgeErrorHandler() && options.delivery().spoolDirectory() == null;
    }

    @Override
    public void send(Delivery delivery) {
        Completion completion = null;
        try {
            Exchange exchange = consumer.createExchange(false);
            completion = new Completion(exchange, delivery);
            fill(exchange, delivery.messages());
            consumer.getAsyncProcessor().process(exchange, completion);
        } catch (RuntimeException | Error e) {
            if (completion == null || !completion.finished) {
                delivery.finish(e);
            }
            throw e;
        }
    }

    @Override
    public void report(Exception problem) {
        if (reportsProblems) {
            consumer.getExceptionHandler().handleException(problem);
        }
    }

    private void fill(Exchange exchange, List<Received> messages) {
        if (!batched && exchange instanceof PooledExchange) {
            Messages.fill(exchange.getIn(), messages.get(0), encoding);
            return;
        }
        if (!batched) {
            exchange.setIn(Messages.create(exchange, messages.get(0), encoding));
            return;
        }
        List<Message> batch = new ArrayList<>(messages.size());
        for (Received received : messages) {
            batch.add(Messages.create(exchange, received, encoding));
        }
        Messages.fillBatch(exchange.getIn(), messages.get(0), batch);
    }

    private final class Completion implements AsyncCallback {
        private final Exchange exchange;
        private final Delivery delivery;
        private boolean finished;

        Completion(Exchange exchange, Delivery delivery) {
            this.exchange = exchange;
            this.delivery = delivery;
        }

        @Override
        public void done(boolean doneSync) {
            finished = true;
            Exception failure = exchange.getException();
            if (failure == null && (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast())) {
                failure = new CamelExchangeException("The route rolled back", exchange);
            }
            try {
                if (failure != null && reportsFailedExchanges) {
                    consumer.getExceptionHandler().handleException("Error processing exchange", exchange, failure);
                }
                consumer.releaseExchange(exchange, false);
            } finally {
                delivery.finish(failure);
            }
        }
    }
}
