/** What an audit of the history reads of each event, and what it finds. */
@NullMarked
package dev.keyward.registry.archive.audit;

import org.jspecify.annotations.NullMarked;
