@import dev.keyward.dashboard.html.PageFrame
@param PageFrame frame
@if(frame.stale())
  <p class="notice warn">This node cannot reach its cluster, so the page may lack recent changes, and writes will fail. Reload it in a moment.</p>
@endif
