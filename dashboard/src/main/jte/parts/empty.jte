@import gg.jte.Content
@param String title
@param Content body
<div class="empty">
  <h2>${title}</h2>
  <p>${body}</p>
</div>
