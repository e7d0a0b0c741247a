@param String id
@param String text
@param String label
@param boolean first = false
<div class="copyable">
  <pre id="${id}">${text}</pre>
  <button type="button" class="small" data-copy="${id}" aria-label="${label}" autofocus="${first}">Copy</button>
</div>
