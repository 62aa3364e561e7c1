<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:shop="urn:example:shop">
  <title>Back in stock</title>
  <entry>
    <title>Moby-Dick</title>
    <shop:copies>4</shop:copies>
  </entry>
  <entry>
    <title>The Diary of a Nobody</title>
    <shop:copies>12</shop:copies>
  </entry>
</feed>
