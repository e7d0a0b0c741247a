/** Following a topic: into memory with a {@link dev.keyward.kafka.follow.TopicTail}, or into RocksDB with a {@link dev.keyward.kafka.follow.Follower}. */
@NullMarked
package dev.keyward.kafka.follow;

import org.jspecify.annotations.NullMarked;
