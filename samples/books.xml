<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <book id="b1" year="1851">
    <title>Moby-Dick</title>
    <author>Herman Melville</author>
    <price>24.50</price>
    <note>A <em>long</em> voyage.</note>
  </book>
  <book id="b2" year="1862">
    <title>Les Misérables</title>
    <author>Victor Hugo</author>
    <price>31</price>
  </book>
  <book id="b3" year="1892">
    <title>The Diary of a Nobody</title>
    <author>George Grossmith</author>
    <author>Weedon Grossmith</author>
    <price>8.25</price>
  </book>
</catalog>
