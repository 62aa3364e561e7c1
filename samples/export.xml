<?xml version="1.0" encoding="UTF-8"?>
<Export>
  <Order Number="1001">
    <Placed>2026-03-02</Placed>
    <Customer><Name>Harbour Library</Name><Postcode>01234</Postcode></Customer>
    <Lines>
      <Line Book="b1"><Quantity>2</Quantity></Line>
      <Line Book="b3"><Quantity>5</Quantity></Line>
    </Lines>
  </Order>
  <Order Number="1002">
    <Placed>2026-03-05</Placed>
    <Customer><Name>Hill School</Name><Postcode>80331</Postcode></Customer>
    <Lines>
      <Line Book="b3"><Quantity>30</Quantity></Line>
    </Lines>
  </Order>
</Export>
