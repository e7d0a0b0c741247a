/**
 * An Apache Kafka broker inside this process. It needs the optional dependencies {@code kafka_2.13} and Javassist. No
 * other package uses Kafka's internals.
 */
@NullMarked
package dev.keyward.kafka.embedded;

import org.jspecify.annotations.NullMarked;
