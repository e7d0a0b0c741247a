@param String url
<dialog class="wide" aria-labelledby="outcome-title">
  <h2 id="outcome-title">Link to the key page</h2>
  <div class="body">
    <p>It opens once, within 10 minutes. Whoever opens it can manage this owner's keys for an hour.</p>
    @template.parts.copy(id = "portal-link", text = url, label = "Copy the link", first = true)
  </div>
  <footer><button type="button" class="primary" data-close>Done</button></footer>
</dialog>
