import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';

const order = `
  <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:order" xmlns:c="urn:common" targetNamespace="urn:order">
    <xs:import namespace="urn:common" schemaLocation="common.xsd"/>
    <xs:element name="order" type="Order"/>
    <xs:complexType name="Order">
      <xs:complexContent>
        <xs:extension base="c:Entity">
          <xs:sequence>
            <xs:element name="line" minOccurs="2" maxOccurs="9">
              <xs:complexType>
                <xs:simpleContent>
                  <xs:extension base="xs:decimal"><xs:attribute name="sku" type="c:Sku" use="required"/></xs:extension>
                </xs:simpleContent>
              </xs:complexType>
            </xs:element>
            <xs:choice><xs:element name="paid" type="xs:dateTime"/><xs:element name="due" type="xs:date"/></xs:choice>
            <xs:element name="parent" type="Order" minOccurs="0"/>
            <xs:element ref="c:size"/>
          </xs:sequence>
        </xs:extension>
      </xs:complexContent>
    </xs:complexType>
  </xs:schema>`;
const common = String.raw`
  <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:common" elementFormDefault="qualified">
    <complexType name="Entity"><sequence><element name="id" type="unsignedLong"/></sequence></complexType>
    <simpleType name="Sku"><restriction base="string"><pattern value="[A-Z]{3}-\d{2}"/></restriction></simpleType>
    <element name="size"><simpleType><restriction base="int"><minExclusive value="99"/></restriction></simpleType></element>
  </schema>`;

describe('XML made from an XSD', () => {
  it('is valid under it, as a request and as a response', async () => {
    const body = (fragment) => `body: { application/xml: { type: !include order.xsd${fragment} } }`;
    const raml = raml10(`/a: { post: { ${body('')}, responses: { 200: { ${body('#Order')} } } } }`);
    await runScenario({ raml, files: { 'order.xsd': order, 'common.xsd': common }, exit: 0 });
  });
});
