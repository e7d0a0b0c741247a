/** What an api node adds to the history by itself. Every node asks for the same, and the registry decides each once. */
@NullMarked
package dev.keyward.api.notices;

import org.jspecify.annotations.NullMarked;
