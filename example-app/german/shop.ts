/** The shop's own words. */
export const SHOP = {
  // Titles and descriptions of resources.
  'Tea shop': 'Teeladen',
  'The one URL that a client needs to know.': 'Die einzige URL, die ein Client kennen muss.',
  Orders: 'Bestellungen',
  Customers: 'Kunden',
  'Newest orders': 'Neueste Bestellungen',
  'All orders': 'Alle Bestellungen',
  'All orders in one document': 'Alle Bestellungen in einem Dokument',
  'Open an order': 'Bestellung öffnen',
  'Search orders': 'Bestellungen suchen',
  'Someone who buys from the shop.': 'Jemand, der im Laden kauft.',
  'One product in an order.': 'Ein Produkt in einer Bestellung.',
  'A file that belongs to an order.': 'Eine Datei, die zu einer Bestellung gehört.',
  'An order can be amended, paid or cancelled while it is open.':
    'Eine Bestellung lässt sich ändern, bezahlen oder stornieren, solange sie offen ist.',
  Attachments: 'Anhänge',
  Lines: 'Positionen',
  Download: 'Herunterladen',
  'Order {id}': 'Bestellung {id}',

  // Forms.
  'Place an order': 'Bestellung aufgeben',
  Pay: 'Bezahlen',
  Amend: 'Ändern',
  Cancel: 'Stornieren',
  Delete: 'Löschen',
  'Attach a file': 'Datei anhängen',

  // Fields.
  Street: 'Straße',
  City: 'Stadt',
  'Gift wrap': 'Geschenkverpackung',
  Note: 'Notiz',
  Product: 'Produkt',
  'Product code': 'Artikelnummer',
  Quantity: 'Menge',
  Customer: 'Kunde',
  'A name, or a customer number.': 'Ein Name oder eine Kundennummer.',
  'More lines': 'Weitere Positionen',
  Method: 'Zahlungsart',
  Reason: 'Grund',
  File: 'Datei',
  Address: 'Adresse',
  Currency: 'Währung',
  Number: 'Nummer',
  Email: 'E-Mail',
  Price: 'Preis',
  Bytes: 'Bytes',
  Total: 'Summe',
  'Placed at': 'Bestellt am',
  'Paid by': 'Bezahlt mit',
  'Reason for cancelling': 'Grund der Stornierung',

  // Products.
  'Sencha, 100 g': 'Sencha, 100 g',
  'Assam, 250 g': 'Assam, 250 g',
  'Oolong, 100 g': 'Oolong, 100 g',
  'Glass teapot': 'Teekanne aus Glas',
  'Stoneware cup': 'Tasse aus Steinzeug',

  // Errors.
  'Choose a product.': 'Wählen Sie ein Produkt.',
  'There is no such attachment.': 'Diesen Anhang gibt es nicht.',
  'cursor must come from a next link': 'cursor muss aus einem next-Link stammen',
};
