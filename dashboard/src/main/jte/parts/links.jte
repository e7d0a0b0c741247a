@import dev.keyward.dashboard.html.PageFrame
@import java.util.List
@param List<PageFrame.Link> links
@for(var link : links)
  <a href="${link.href()}" aria-current="${link.ariaCurrent()}">${link.label()}</a>
@endfor
